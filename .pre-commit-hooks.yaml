# With --only-instances, the settings' include and exclude apply to the files that a hook gets.
- id: mrsbe-validate
  name: mrsbe validate
  description: Check MRSBE instance files against every rule.
  entry: mrsbe validate --only-instances --format concise
  language: python
  files: (?i)\.(txt|mrsbe)(\.(gz|xz|bz2|zst|zip|7z|lz4|lzma|br))*$
  require_serial: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0

- id: mrsbe-fix
  name: mrsbe validate --fix
  description: Repair what has one clear meaning, and check MRSBE instance files.
  entry: mrsbe validate --fix --only-instances --format concise
  language: python
  files: (?i)\.(txt|mrsbe)(\.(gz|xz|bz2|zst|zip|7z|lz4|lzma|br))*$
  require_serial: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0

- id: mrsbe-fmt
  name: mrsbe fmt --in-place
  description: Rewrite MRSBE instance files in the format author's spelling.
  entry: mrsbe fmt --in-place --only-instances
  language: python
  files: (?i)\.(txt|mrsbe)(\.(gz|xz|bz2|zst|zip|7z|lz4|lzma|br))*$
  require_serial: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0

- id: mrsbe-fmt-check
  name: mrsbe fmt --check
  description: Check that MRSBE instance files use the format author's spelling.
  entry: mrsbe fmt --check --only-instances
  language: python
  files: (?i)\.(txt|mrsbe)(\.(gz|xz|bz2|zst|zip|7z|lz4|lzma|br))*$
  require_serial: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0
