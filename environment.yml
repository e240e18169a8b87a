# OpenFOAM, a compiler and all else that rhdFoam needs, without root:
#
#     conda env create -f environment.yml && conda activate rhdFoam
#
# The comments in the list name the groups of etc/setup, which reads them.
name: rhdFoam
channels:
  - conda-forge
  - nodefaults
dependencies:
  # build
  - openfoam=2412
  - cxx-compiler
  - make
  - eigen
  - muparser
  # run
  - gmsh
  - python
  - numpy
  - matplotlib-base
  - meshio
  # test
  - git
  - gtest
  - pytest
  - pytest-xdist
  - scipy
  - valgrind
