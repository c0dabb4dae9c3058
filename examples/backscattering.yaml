# yaml-language-server: $schema=../schema/instrument.schema.json
beamtime: 1
title: Backscattering spectrometer
description: >-
  A short pulse flies 84 m, and silicon (1 1 1) analysers 2° from backscattering pick out 6.267 Å. The sample has a pair
  of tunnelling lines at ±20 µeV, whose width is mostly the instrument's.
modules:
  - source:
      kind: short-pulse
      frequency: 60
      moderators: [{ width: 10, height: 12, temperature: 30, flux: 1e12, rise: 5, decay: 30 }]
      trajectories: 2e6
      minWavelength: 6.19
      maxWavelength: 6.35
      distance: 6 m
      windowWidth: 3
      windowHeight: 3
  - guide: { width: 3, height: 3, length: 77.7 m, m: 1 }
  - sample_inelast:
      x: 30
      shape: cylinder
      radius: 1.2
      innerRadius: 1.15
      height: 3
      scattering: 0.8
      energy: 20 µeV
      halfWidth: 0.5 µeV
      mirror: -1
      finalWavelength: 6.267
      finalRange: 0.005
      scatterTurn: 90
      turnRange: 2.5
      tiltRange: 2.5
      repeats: 2
  - monochromator:
      x: 2.5 m
      tilt: 2
      dSpacing: 3.1355
      mosaic: 0.02
      dSpread: 3.5e-4
      reflectivity: 0.9
      thickness: 0.2
      width: 1
      height: 1
      focusing: wavelength
      radius: 2.5 m
      columns: 21
      rows: 21
    name: analyser
  - detector: { distance: 225, width: 10, height: 10, thickness: 1, absorber: He3, pressure: 8 }
  - eval_inelast:
      energyFile: energy.dat
      geometry: inverted
      wavelength: 6.2672
      primaryPath: 84 m
      secondaryPath: 475.2
      timeOffset: 0.03
      minEnergy: -40 µeV
      maxEnergy: 40 µeV
      bins: 160
