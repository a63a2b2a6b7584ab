# conda env create -f environment.yml
# The versions are those of requirements.txt, which make installs.
name: hra-lab
channels:
  - conda-forge
dependencies:
  - python=3.11
  - ipykernel=7.4.0
  - ipywidgets=8.1.9
  - jinja2=3.1.6
  - joblib=1.6.0
  - lazy-loader=0.6
  - myst-nb=1.4.0
  - nbval=0.11.0
  - numpy=2.4.6
  - openpyxl=3.1.5
  - papermill=2.7.0
  - pooch=1.9.0
  - scipy=1.17.1
  - sphinx=9.0.4
  - sphinx-book-theme=1.4.0
  - sphinx-click=6.2.0
  - statsmodels=0.15.0
  - tomli-w=1.2.0
  - pip
  - pip:
      - --constraint requirements.txt
      - --editable .
      # conda-forge's build of Matplotlib draws text differently, so every figure would change.
      - matplotlib==3.11.2
      - seaborn==0.13.2
      # We did not find these versions on conda-forge.
      - baycomp==1.0.3
      - click==8.5.1
      - cma==4.6.0
      - dask[distributed]==2026.11.0
      - ipython==9.19.1
      - jupyter-server==2.21.3
      - jupyterlab==4.7.0
      - jupyterlite-pyodide-kernel==0.8.8
      - latex2mathml==3.81.1
      - lxml==6.2.1
      - mistune==3.4.0
      - moocore==0.3.2
      - nbconvert==7.18.0
      - numpydoc==1.11.0
      - pandas==3.1.2
      - playwright==1.66.1
      - pymcdm==1.4.0
      - pymoo==0.6.2
      - pytest==9.2.0
      - pytest-xdist==3.9.0
      - python-calamine==0.11.0
      - scikit-posthocs==0.19.0
      - tqdm==4.70.2
