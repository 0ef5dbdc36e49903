- id: riccilint
  name: riccilint check
  description: Finds dependent terms and index slips in tensor notation
  entry: riccilint check --force-exclude
  language: python
  files: \.tex$
  require_serial: true
- id: riccilint-markup
  name: riccilint check (Markdown, notebooks, reST, Doxygen)
  description: The same for the maths in documentation
  entry: riccilint check --force-exclude
  language: python
  files: \.(md|markdown|qmd|Rmd|ipynb|rst|dox)$
  require_serial: true
- id: riccilint-fix
  name: riccilint fix
  description: Rewrites sums with dependent terms, where that is safe
  entry: riccilint fix --force-exclude
  language: python
  files: \.tex$
  require_serial: true
