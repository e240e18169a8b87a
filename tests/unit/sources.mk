# SPDX-License-Identifier: GPL-3.0-or-later
#
# What rhdUnitTests is made of: every test, linked to librhd.
#
# With RHD_PACKS_ONLY set it is the tests of kernels that mention packs, and the
# sources beside the headers that they use. That needs no librhd, so it is cheap
# to build for another SIMD width.

RHD_TESTS := $(sort $(patsubst ./%,%,$(shell find . -name '*Test.C')))
RHD_TEST_LIBS = $(RHD_LIBS)
RHD_TEST_OPT = -O2

ifneq (,$(RHD_PACKS_ONLY))
RHD_TESTS := $(shell grep -lwE 'Pack|Mask|lanes' \
    $(foreach t,$(RHD_TESTS),$(if $(filter rhd%,$(notdir $t)),,$t)))

rhdSourcesOf = $(sort $(wildcard $(patsubst %.H,%.C,$(filter $(RHD_ROOT)/src/%.H, \
    $(shell $(CC) -MM -MG -nostdinc -I$(RHD_ROOT)/src $1)))))
RHD_KERNELS := $(call rhdSourcesOf,$(RHD_TESTS) $(call rhdSourcesOf,$(RHD_TESTS)))

vpath src/%.C $(RHD_ROOT)
RHD_TESTS += $(patsubst $(RHD_ROOT)/%,%,$(RHD_KERNELS))
RHD_TEST_LIBS =
RHD_TEST_OPT = -O1
PROJECT_LIBS =
endif
