# SPDX-License-Identifier: GPL-3.0-or-later
#
# How everything that uses rhdFoam's headers is compiled. In a Make/options:
#
#     include $(RHDFOAM_DIR)/etc/rhd.mk
#     EXE_INC = $(RHD_INC)
#     LIB_LIBS = $(RHD_LIBS)
#
# From the environment:
#     RHD_ARCH_FLAGS  the instruction set; default -march=native
#     RHD_CXXFLAGS    further flags, which come last
#     RHD_EIGEN_DIR   the folder that holds Eigen/

RHD_ROOT := $(patsubst %/,%,$(dir $(patsubst %/rhd.mk,%,$(lastword $(MAKEFILE_LIST)))))

sinclude $(GENERAL_RULES)/module-path-user
RHD_APPBIN ?= $(or $(FOAM_MODULE_APPBIN),$(FOAM_USER_APPBIN))
RHD_LIBBIN ?= $(or $(FOAM_MODULE_LIBBIN),$(FOAM_USER_LIBBIN))

# The width of a SIMD pack is part of librhd's interface, so whatever links to
# it follows the instruction set that Allwmake recorded beside it.
sinclude $(RHD_LIBBIN)/librhd.mk
RHD_ARCH_FLAGS ?= -march=native
RHD_EIGEN_DIR ?= /usr/include/eigen3

# Debian's wmake rules add its packaging flags, which slow the build and the
# kernels.
c++WARN := $(filter-out -g -O2 -fstack-protector% -ffile-prefix-map=%,$(c++WARN))

# Never -ffast-math: the admissibility tests rely on IEEE comparisons, and the
# recovery on the order of its operations.
RHD_FLAGS = -std=c++17 $(RHD_ARCH_FLAGS) -ffp-contract=fast -fno-math-errno

# A folder named by both -I and -isystem is a system folder to the compiler,
# and is still searched by wmake's dependency scanner, which knows only -I.
RHD_FOAM_DIRS = $(patsubst %,$(LIB_SRC)/%/lnInclude, \
    finiteVolume meshTools OpenFOAM OSspecific/POSIX)

RHD_INC = $(RHD_FLAGS) -I$(RHD_ROOT)/src \
    $(foreach d,$(RHD_FOAM_DIRS),-I$d -isystem$d) -isystem$(RHD_EIGEN_DIR) \
    $(RHD_CXXFLAGS)

RHD_FOAM_LIBS = $(addprefix -L,$(FOAM_LIBBIN)) -lfiniteVolume -lmeshTools
RHD_LIBS = -L$(RHD_LIBBIN) -lrhd $(RHD_FOAM_LIBS)

# wmake does not notice new flags, or that "native" now means another CPU.
# Discard the objects when either has changed.
ifneq (,$(wildcard $(OBJECTS_DIR)/options))
RHD_SIGNATURE := $(shell { echo $(RHD_FLAGS) $(RHD_CXXFLAGS) $(RHD_EIGEN_DIR); \
    $(CC) $(RHD_FLAGS) -dM -E -x c++ /dev/null | sort; } | cksum)
ifneq ($(RHD_SIGNATURE),$(shell cat $(OBJECTS_DIR)/signature 2>/dev/null))
$(shell find $(OBJECTS_DIR) -name '*.o' -delete; \
    echo $(RHD_SIGNATURE) > $(OBJECTS_DIR)/signature)
endif
endif
