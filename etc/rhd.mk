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

ifneq (,$(filter-out DP,$(WM_PRECISION_OPTION)))
$(error rhdFoam needs an OpenFOAM in double precision, and this one has \
    WM_PRECISION_OPTION=$(WM_PRECISION_OPTION). Source one that has DP)
endif

# conda's OpenFOAM keeps its headers where wmake does not look, takes its
# compiler from a variable that may be unset, and has a run path that leads to
# the stub of libPstream instead of the one with MPI.
ifeq (conda,$(RHD_OPENFOAM))
LIB_SRC := $(wildcard $(WM_PROJECT_DIR)/include/OpenFOAM-*/src)
RHD_EIGEN_DIR ?= $(WM_PROJECT_DIR)/include/eigen3
ifneq (,$(filter -%,$(firstword $(CC))))
CC := $(or $(wildcard $(WM_PROJECT_DIR)/bin/g++),g++) $(CC)
endif
RHD_PSTREAM = -L$(RHD_MPI_LIBBIN) -Wl,-rpath,$(RHD_MPI_LIBBIN) -lPstream
endif
RHD_EIGEN_DIR ?= /usr/include/eigen3

# Debian's wmake rules add its packaging flags, which slow the build and the
# kernels.
c++WARN := $(filter-out -g -O2 -fstack-protector% -ffile-prefix-map=%,$(c++WARN))

# conda's rules end with an instruction set and an -O2 that would replace ours.
$(eval c++FLAGS = \
    $(filter-out -march=% -mtune=% -O2 -fstack-protector%,$(value c++FLAGS)))

# Never -ffast-math, which wmake's rules for some ARM compilers add: the
# admissibility tests rely on IEEE comparisons, and the recovery on the order of
# its operations.
c++OPT := $(patsubst -Ofast,-O3, \
    $(filter-out -ffast-math -funsafe-math-optimizations -fsimdmath,$(c++OPT)))

RHD_FLAGS = -std=c++17 $(RHD_ARCH_FLAGS) -ffp-contract=fast -fno-math-errno

# A folder named by both -I and -isystem is a system folder to the compiler,
# and is still searched by wmake's dependency scanner, which knows only -I.
RHD_FOAM_DIRS = $(patsubst %,$(LIB_SRC)/%/lnInclude, \
    finiteVolume meshTools OpenFOAM OSspecific/POSIX)

RHD_INC = $(RHD_FLAGS) -I$(RHD_ROOT)/src -I$(RHD_ROOT)/platforms/noLink \
    $(foreach d,$(RHD_FOAM_DIRS),-I$d -isystem$d) -isystem$(RHD_EIGEN_DIR) \
    $(RHD_CXXFLAGS)

RHD_FOAM_LIBS = $(addprefix -L,$(FOAM_LIBBIN)) -lfiniteVolume -lmeshTools \
    $(RHD_PSTREAM)
RHD_LIBS = -L$(RHD_LIBBIN) -lrhd $(RHD_FOAM_LIBS)

ifneq (,$(wildcard $(OBJECTS_DIR)/options))
RHD_MACROS = $(CC) $(c++ARCH) $(c++OPT) $(FOAM_EXTRA_CXXFLAGS) $(RHD_FLAGS) \
    $(RHD_CXXFLAGS) -dM -E -x c++ /dev/null

# The compiler itself says whether a flag from anywhere else gives up IEEE.
ifneq (,$(shell $(RHD_MACROS) \
    | grep -E '__(FAST_MATH|FINITE_MATH_ONLY|ASSOCIATIVE_MATH|RECIPROCAL_MATH)__ 1'))
$(error rhdFoam needs IEEE arithmetic. Take -ffast-math, -Ofast and their \
    parts out of RHD_CXXFLAGS, RHD_ARCH_FLAGS and FOAM_EXTRA_CXXFLAGS)
endif

# wmake does not notice new flags, another OpenFOAM, or that "native" now means
# another CPU. Discard the objects when any of them has changed.
RHD_SIGNATURE := $(shell { echo $(RHD_FLAGS) $(RHD_CXXFLAGS) $(RHD_EIGEN_DIR) \
    $(WM_PROJECT_DIR); $(RHD_MACROS) | sort; } | cksum)
ifneq ($(RHD_SIGNATURE),$(shell cat $(OBJECTS_DIR)/signature 2>/dev/null))
$(shell find $(OBJECTS_DIR) '(' -name '*.o' -o -name '*.dep' -o -name '*.gch' ')' \
    -delete; \
    echo $(RHD_SIGNATURE) > $(OBJECTS_DIR)/signature)
endif
endif
