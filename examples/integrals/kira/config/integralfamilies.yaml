# The one-loop box with four equal masses.
integralfamilies:
  - name: "box"
    loop_momenta: [k]
    top_level_sectors: [15]
    propagators:
      - ["k", "m2"]
      - ["k + p1", "m2"]
      - ["(k + p1 + p2)^2", "m2"]
      - ["k - p4", "m2"]
