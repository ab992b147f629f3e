# The checks of `make lint`, run from the project's own environment, so that both use the same versions.
# Run `make lint` once to fill .venv, then `pre-commit install`.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: Ruff check
        entry: .venv/bin/ruff check --force-exclude
        language: system
        types_or: [python, pyi]
      - id: ruff-format
        name: Ruff format
        entry: .venv/bin/ruff format --force-exclude
        language: system
        types_or: [python, pyi]
      - id: cython-lint
        name: cython-lint
        # It looks for pycodestyle on the PATH.
        entry: sh -c 'PATH="$PWD/.venv/bin:$PATH" cython-lint "$@"' cython-lint
        language: system
        files: \.(pyx|pxd)$
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy
        language: system
        files: ^(src/.*\.pyi?|pyproject\.toml)$
        pass_filenames: false
      - id: lint-imports
        name: import-linter
        entry: .venv/bin/lint-imports
        language: system
        files: ^(src/.*\.py|pyproject\.toml)$
        pass_filenames: false
