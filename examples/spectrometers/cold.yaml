# yaml-language-server: $schema=../../schema/spectrometer.schema.json
# Lengths are in cm, energies in meV and angles in degrees. Mosaics and collimations are in minutes of arc.
beamtime: 1
spectrometer:
  title: Cold, doubly focusing triple axis with a magnet
  senses: "+-+"
  convention: ill
  fixed: ef
  fixedEnergy: 4.7 # Beryllium passes only energies below 5.2 meV.
  distances: [200, 200, 110, 70]
  collimation: [open, open, open, open]
  verticalCollimation: [open, open, open, open]
  source: { width: 3, height: 12 }
  monochromator:
    crystal: PG002
    mosaic: 35
    width: 24
    height: 16
    thickness: 0.2
    horizontalRadius: optimal
    verticalRadius: optimal
  sample: { mosaic: 30, shape: cuboid, width: 0.8, depth: 0.8, height: 1.5 }
  analyser:
    crystal: PG002
    mosaic: 35
    width: 17
    height: 12
    thickness: 0.2
    horizontalRadius: optimal
    verticalRadius: optimal
  detector: { width: 2.5, height: 8 }
  limits: { a2: [32, 130], a3: [-170, 170], a4: [6, 135], a6: [30, 135] }
  darkAngles:
    - { name: the magnet's pillar, fixedTo: sample, from: 165, to: 195 }
  filters:
    - { material: Be, thickness: 12, temperature: 77, position: after }
  selector: { position: before, bandwidth: 0.3, transmission: 0.8, leakage: 0.0001 }
