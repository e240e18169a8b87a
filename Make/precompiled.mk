# SPDX-License-Identifier: GPL-3.0-or-later
#
# Reading OpenFOAM's headers is most of the time that a file of the shell takes,
# so they are compiled once. If that fails, they are read as text. Their macros
# would break muparser.

ifneq (,$(wildcard $(OBJECTS_DIR)/options))
RHD_HEADER = $(OBJECTS_DIR)/precompiled.H
RHD_SHELL_OBJECTS = $(patsubst %.C,$(OBJECTS_DIR)/%.o, \
    $(filter-out src/kernels/% %/rhdExpression.C,$(RHD_SOURCES)))

$(RHD_SHELL_OBJECTS): private EXE_INC += -include $(RHD_HEADER)
$(RHD_SHELL_OBJECTS): | $(RHD_HEADER).gch

$(RHD_HEADER).gch: Make/precompiled.mk
	@printf '#include <%s>\n' fvMesh.H Time.H volFields.H surfaceFields.H \
	    experimental/simd functional map memory optional set variant vector \
	    > $(RHD_HEADER)
	-@$(CC) $(c++FLAGS) -c -x c++-header $(RHD_HEADER) -o $@

.DEFAULT_GOAL :=
endif
