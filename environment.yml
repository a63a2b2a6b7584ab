# conda env create -f environment.yml
name: hra-lab
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - click>=8.2
  - ipykernel>=6.17.1
  - ipython>=7.34
  - ipywidgets>=7.7.1
  - jinja2>=3.1
  - joblib>=1.4
  - jupyterlab>=4.2
  - lazy-loader>=0.4
  - lxml>=5.0
  - matplotlib>=3.10
  - mistune>=3.0.2
  - nbconvert>=7.16.5
  - numpy>=2.0.2
  - openpyxl>=3.1
  - pandas>=2.2.3
  - papermill>=2.6
  - pooch>=1.8
  - python-calamine>=0.3.1
  - scipy>=1.15
  - seaborn>=0.13
  - tomli-w>=1.0
  - tqdm>=4.66
  - pip
  - pip:
      - latex2mathml>=3.77
      - moocore>=0.3.2
      - pymoo>=0.6.2
      - --editable .
