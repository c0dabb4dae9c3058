# yaml-language-server: $schema=../../schema/spectrometer.schema.json
# Lengths are in cm, energies in meV and angles in degrees. Mosaics and collimations are in minutes of arc.
beamtime: 1
spectrometer:
  title: Thermal triple axis with a graphite filter
  senses: "-+-"
  convention: ill
  fixed: ef
  fixedEnergy: 14.7 # The graphite filter passes this energy, and stops its second and third orders.
  distances: [220, 200, 120, 65]
  collimation: [open, 60, 60, open]
  verticalCollimation: [open, 300, 360, open]
  source: { width: 4, height: 12 }
  monochromator: { crystal: PG002, mosaic: 30, width: 20, height: 18, thickness: 0.2, verticalRadius: optimal }
  sample: { mosaic: 20, shape: cylinder, diameter: 1, height: 2 }
  analyser: { crystal: PG002, mosaic: 30, width: 16, height: 10, thickness: 0.2, verticalRadius: optimal }
  detector: { width: 4, height: 8 }
  limits: { a2: [14, 80], a4: [5, 120], a6: [15, 110] }
  filters:
    - { material: PG, thickness: 5, position: after }
