# yaml-language-server: $schema=../schema/instrument.schema.json
beamtime: 1
title: An elliptic guide to optimise
description: >-
  A guide of 50 m takes thermal and cold neutrons to a sample of 2 × 2 cm². `beamtime optimise` seeks the two ellipses
  that give the highest brilliance transfer within ±1°.
parameters:
  entranceWidth: { default: 3, unit: cm, min: 2, max: 12, help: Inner width at the entrance. }
  entranceHeight: { default: 3, unit: cm, min: 2, max: 12, help: Inner height at the entrance. }
  exitWidth: { default: 3, unit: cm, min: 1.5, max: 8, help: Inner width at the exit. }
  exitHeight: { default: 3, unit: cm, min: 1.5, max: 8, help: Inner height at the exit. }
  focusY: { default: 3, unit: m, min: 0.2, max: 5, help: Distance from the exit to the horizontal focus. }
  focusZ: { default: 3, unit: m, min: 0.2, max: 5, help: Distance from the exit to the vertical focus. }
modules:
  # The window is the guide's entrance, so no ray is spent beside it.
  - source:
      moderators: [{ width: 12 cm, height: 12 cm, temperature: 100 K, flux: 1e13 n/(cm² s) }]
      trajectories: 1e6
      minWavelength: 1.5 Å
      maxWavelength: 3.5 Å
      distance: 2 m
      windowWidth: entranceWidth
      windowHeight: entranceHeight
  # The moderator fills this range of positions and angles, so this is the moderator's own brilliance.
  - mon1_brl:
      file: moderator.dat
      kind: lambda
      bins: 4
      minWavelength: 1.5 Å
      maxWavelength: 3.5 Å
      minY: -entranceWidth / 2
      maxY: entranceWidth / 2
      minZ: -entranceHeight / 2
      maxZ: entranceHeight / 2
      minDivergenceY: -atan((12 cm - entranceWidth) / (4 m))
      maxDivergenceY: atan((12 cm - entranceWidth) / (4 m))
      minDivergenceZ: -atan((12 cm - entranceHeight) / (4 m))
      maxDivergenceZ: atan((12 cm - entranceHeight) / (4 m))
  - guide:
      horizontal: elliptic
      vertical: elliptic
      width: entranceWidth
      height: entranceHeight
      exitWidth: exitWidth
      exitHeight: exitHeight
      focusY: focusY
      focusZ: focusZ
      length: 50 m
      pieces: 50
      m: 3
  - mon1_brl:
      file: sample.dat
      reference: moderator.dat
      kind: lambda
      bins: 4
      minWavelength: 1.5 Å
      maxWavelength: 3.5 Å
      minY: -1 cm
      maxY: 1 cm
      minZ: -1 cm
      maxZ: 1 cm
      minDivergenceY: -1°
      maxDivergenceY: 1°
      minDivergenceZ: -1°
      maxDivergenceZ: 1°
    at: [50 cm, 0, 0]
optimise:
  maximise: transfer(sample)
  free:
    entranceWidth: { min: 2 cm, max: 9 cm }
    entranceHeight: { min: 2 cm, max: 9 cm }
    exitWidth: { min: 1.5 cm, max: 8 cm }
    exitHeight: { min: 1.5 cm, max: 8 cm }
    focusY: { min: 0.2 m, max: 5 m }
    focusZ: { min: 0.2 m, max: 5 m }
