# yaml-language-server: $schema=../schema/instrument.schema.json
beamtime: 1
title: Direct-geometry time-of-flight spectrometer
description: >-
  A disc chopper 20 m from a pulsed source cuts out 4 Å (5.1 meV). The sample has a mode at 1.5 meV and is at 20 K, so
  the peak of energy gain has exp(−E/kT) = 0.42 of the area of the peak of energy loss.
modules:
  - source:
      kind: short-pulse
      frequency: 50
      moderators: [{ width: 8, height: 8, temperature: 35, flux: 1e12, rise: 10, decay: 100 }]
      trajectories: 6e6
      minWavelength: 3.9
      maxWavelength: 4.05
      distance: 6 m
      windowWidth: 2
      windowHeight: 4
  - guide: { width: 2, height: 4, length: 14 m, m: 1 }
  - chopper_disc:
      speed: 12000
      phase: -23.9 # it turns 1463.9° in the 0.11 ms that the moderator holds a neutron and the 20.22 ms of flight
      radius: 32
      axleZ: -28
      windows: [{ height: 7, width: 4 }]
  - sample_inelast:
      x: 1 m
      shape: cylinder
      radius: 1
      innerRadius: 0.9
      height: 4
      scattering: 0.3
      energy: 1.5 meV
      halfWidth: 20 µeV
      mirror: 1
      bose: true
      temperature: 20
      scatterTurn: 60
      turnRange: 30
      tiltRange: 7
      repeats: 5
  - detector:
      {
        geometry: cylindrical,
        distance: 4 m,
        width: 4 m,
        height: 1 m,
        thickness: 2,
        columns: 160,
        absorber: He3,
        pressure: 6,
      }
  - eval_inelast:
      energyFile: energy.dat
      geometry: direct
      wavelength: 4
      primaryPath: 21 m
      timeOffset: 0.11
      secondaryPath: 401
      minEnergy: -2.5
      maxEnergy: 2.5
      bins: 250
      kiOverKf: true
