site_name: precise-ilt
theme:
  name: readthedocs
  highlightjs: false
strict: true
validation:
  anchors: warn
  omitted_files: warn
exclude_docs: |
  hooks.py
  __pycache__/
hooks:
  - docs/hooks.py
markdown_extensions:
  - tables
  - pymdownx.superfences
  - pymdownx.arithmatex:
      generic: true
nav:
  - index.md
  - method.md
  - domains.md
  - Guides:
      - tables.md
      - check.md
      - published-codes.md
      - audits.md
      - reconstruct.md
      - bounds.md
      - correlators.md
      - explore.md
  - Reference:
      - quantities.md
      - paper.md
      - kernels.md
      - formats.md
      - performance.md
  - Why to trust it:
      - certified.md
      - error-bounds.md
      - lemmas/continuum.md
      - lemmas/thermal.md
      - lemmas/conical.md
      - lemmas/lattice.md
      - lemmas/finite.md
      - lemmas/kernels.md
      - lemmas/positivity.md
      - verification.md
      - identities.md
      - errata.md
  - architecture.md
