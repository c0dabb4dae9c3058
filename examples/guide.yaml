# yaml-language-server: $schema=../schema/instrument.schema.json
beamtime: 1
title: Brilliance transfer of a curved guide
description: >-
  The brilliance within 0.5° of the axis after 30 m of curved m = 2 guide, divided by that at its entrance.
modules:
  - source:
      moderators: [{ width: 10, height: 12, temperature: 40, flux: 1e13 }]
      trajectories: 1e6
      minWavelength: 0.8
      maxWavelength: 8
      distance: 2 m
      windowWidth: 3
      windowHeight: 6
  - mon1_brl:
      file: entrance-brilliance.dat
      kind: lambda
      bins: 36
      minWavelength: 0.8
      maxWavelength: 8
      minY: -1.5
      maxY: 1.5
      minZ: -3
      maxZ: 3
      maxDivergence: 0.5
  - guide: { width: 3, height: 6, length: 30 m, pieces: 60, radius: 1500 m, m: 2 }
  - mon1_brl:
      file: transfer.dat
      reference: entrance-brilliance.dat
      kind: lambda
      bins: 36
      minWavelength: 0.8
      maxWavelength: 8
      minY: -1.5
      maxY: 1.5
      minZ: -3
      maxZ: 3
      maxDivergence: 0.5
  - monitor2D:
      file: exit.dat
      x: lambda
      xMin: 0.8
      xMax: 8
      xBins: 48
      y: div_y
      yMin: -1.6
      yMax: 1.6
      yBins: 48
