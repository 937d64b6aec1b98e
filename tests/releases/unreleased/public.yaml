# Public since the last release. See ../README.md.
names: []
outputs: {}
records: {}
