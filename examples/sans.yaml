# yaml-language-server: $schema=../schema/instrument.schema.json
beamtime: 1
title: Small-angle scattering from spheres
description: >-
  A cold guide, a velocity selector at 6 Å and 6 m of collimation light a solution of spheres of 120 Å radius.
  The first minimum of their form factor lies at Q = 4.493/R = 0.0374/Å.
modules:
  - source:
      moderators: [{ width: 5, height: 5, temperature: 35, flux: 2e13 }]
      trajectories: 3e6
      minWavelength: 5
      maxWavelength: 7
      # Steeper rays cannot pass the collimation, so none are made.
      aim: divergence
      divergenceY: 0.25
      divergenceZ: 0.25
      distance: 2 m
      windowWidth: 3
      windowHeight: 3
  - guide: { width: 3, height: 3, length: 20 m, m: 1 }
  - velselect: { length: 25, radius: 14.5, frequency: 354, channels: 72, twist: 48.3, blade: 0.04, axleZ: -11.5 }
  - monitor1D: { file: wavelength.dat, quantity: lambda, min: 5, max: 7, bins: 50 }
  - slit: { distance: 10, width: 3, height: 3 }
    name: entrance
  - slit: { distance: 6 m, width: 1, height: 1 }
    name: sample-aperture
  - sample_sans:
      x: 5
      thickness: 1 mm
      width: 2
      height: 2
      particles: spheres
      size1: 120
      particleDensity: 3.5e10
      solventDensity: 6.3e10
      volumeFraction: 0.005
      totalScattering: 0.6
      maxAngle: 8
      repeats: 50
  - detector:
      { distance: 4 m, width: 80, height: 80, thickness: 2, columns: 400, rows: 400, absorber: He3, pressure: 4 }
  - eval_elast2d:
      {
        file: detector.dat,
        wavelength: 6,
        deadSpot: 0.3,
        xMin: -0.1,
        xMax: 0.1,
        yMin: -0.1,
        yMax: 0.1,
        xBins: 64,
        yBins: 64,
      }
  - eval_sans: { file: iq.dat, wavelength: 6, min: 0.01, max: 0.1, growth: 5, makeReference: true }
