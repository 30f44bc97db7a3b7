# The manual as a site. scripts/site builds it.
site_name: assortsim
site_description: Simulate and fit assortative mating on encounter networks
site_dir: build/site
strict: true
# So that a figure has the same relative path on the site as in the repository.
use_directory_urls: false
hooks: [scripts/site_hooks.py]
validation: {omitted_files: warn, absolute_links: warn, unrecognized_links: warn, anchors: warn}

theme:
  name: material
  font: false  # the site asks no other host for anything
  features: [navigation.sections, navigation.footer, content.code.copy, search.highlight]
extra_css: [site.css]

markdown_extensions:
  - tables
  - toc: {permalink: true}
  - pymdownx.highlight
  - pymdownx.superfences
  - pymdownx.arithmatex: {generic: true}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options:
            show_root_heading: true
            show_source: false
            show_bases: false
            inherited_members: true
            separate_signature: true
            heading_level: 2
            docstring_section_style: list

nav:
  - Start:
      - Overview: index.md
      - installing.md
  - Tutorials:
      - tutorial.md
      - simulating.md
      - ornaments.md
      - habitats.md
      - paper.md
  - Tasks:
      - describe.md
      - fit.md
      - couples.md
      - power.md
      - rules.md
      - own-data.md
      - clusters.md
      - r.md
      - python.md
      - cpp.md
  - Reference:
      - commands.md
      - options.md
      - results.md
      - python-reference.md
  - Method:
      - model.md
      - method.md
      - fit-method.md
      - validation.md
      - performance.md
      - contributing.md
