# From this folder: conda env create -f environment.yml
name: bplp
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - charset-normalizer>=3.3
  - ipywidgets>=8.1
  - jinja2>=3.1
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - networkx>=3.2
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2.2
  - pip>=23
  - platformdirs>=4
  - python-dateutil>=2.8.2
  - scipy>=1.15
  - seaborn>=0.13.2
  - threadpoolctl>=3.2
  - tqdm>=4.66
  - pip:
      - -e .
