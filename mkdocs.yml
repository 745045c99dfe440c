site_name: pivotplan
site_description: Plans, checks and animates the reconfiguration of pivoting modular robots
site_dir: build/site
use_directory_urls: false # so the pages also open from a folder
strict: true
hooks: [docs/build_site.py]
exclude_docs: |
  *.py
  __pycache__/
not_in_nav: /source/
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false # the reader's own, so that nothing is fetched
  palette: { primary: white, accent: blue }
  features: [content.code.copy, navigation.footer, navigation.sections]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } } # as forges do

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            docstring_style: null
            extensions: ["docs/build_site.py:FenceExamples"]
            filters: ["!^_"]
            line_length: 80
            members_order: [__all__, source]
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_attribute_values: false
            show_if_no_docstring: true
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - How-to:
      - Figures: pictures.md
      - Movies: movies.md
      - The studio: studio.md
      - Python: python.md
      - Robot and Gymnasium: robot.md
      - Batches: batches.md
      - Your own moves: own-moves.md
      - Module programs: programs.md
      - Contributing: contributing.md
  - Reference:
      - Models: models.md
      - The command: command.md
      - Files: files.md
      - API: api.md
      - Benchmarks: benchmarks.md
  - "Theory: planning":
      - Guarantees: guarantees.md
      - The direct planner: direct.md
      - Shortest plans: shortest.md
      - Shortening: shortening.md
      - Parallel steps: parallel.md
      - The universal algorithm: universal.md
      - The five musketeers: musketeers.md
  - "Theory: obstacles":
      - Rigid shapes: rigid.md
      - The reconfiguration graph: space.md
      - Gadgets: gadgets.md
      - Tiles: tiles.md
      - Reductions: reduce.md
      - The paper: paper.md
