# Both hooks run the delprop that is installed on the machine.
- id: delprop-check
  name: delprop check
  description: Report faults in query files. With args [--deny, np-hard], refuse NP-hard queries too.
  entry: delprop check
  language: system
  files: \.(dl|cq)$

- id: delprop-fmt
  name: delprop fmt
  description: Format query files.
  entry: delprop fmt
  language: system
  files: \.(dl|cq)$
