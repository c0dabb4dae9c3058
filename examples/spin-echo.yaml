# yaml-language-server: $schema=../schema/instrument.schema.json
beamtime: 1
title: Spin-echo spectrometer
description: >-
  Spins precess 1000 to 2500 times in one arm and back again in the other. The Fourier time grows with λ³, from 0.4 ns at
  4 Å to 6.4 ns at 10 Å, so one broad band shows the sample's line, of 0.25 µeV half width, relax as exp(−t/2.63 ns).
  The π/2 flippers are left out: the beam starts polarised across the field.
modules:
  - source:
      moderators: [{ width: 4, height: 4, temperature: 30, flux: 1e13 }]
      trajectories: 2e6
      minWavelength: 4
      maxWavelength: 10
      distance: 4 m
      windowWidth: 2
      windowHeight: 2
      polarisation: 100
      spinZ: 1
  - precessionfield: { length: 2 m, width: 10, height: 10, fieldX: 170 }
    name: first-arm
  - sample_inelast:
      {
        x: 10,
        thickness: 1 mm,
        width: 3,
        height: 3,
        scattering: 1,
        halfWidth: 0.25 µeV,
        scatterTurn: 10,
        turnRange: 0.3,
        tiltRange: 0.3,
      }
  - space: { distance: 10 }
  - precessionfield: { length: 2 m, width: 10, height: 10, fieldX: -170 }
    name: second-arm
  - monitor1D: { file: echo.dat, quantity: lambda, min: 4, max: 10, bins: 30, polarisation: true, spinZ: 1 }
