# Binder reads only binder/environment.yml, so that is a copy. A test keeps both in step with pyproject.toml.
name: pa-course
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - numpy>=1.26,<3
  - shapely>=2.0.6,<3
  - matplotlib>=3.10.7,<4
  - ipywidgets>=8.1.5,<9
  - anywidget>=0.9.18,<1
  - ipykernel>=6.29.5,<8
  - jupyterlab>=4.7,<5
  - nbval>=0.11,<1
