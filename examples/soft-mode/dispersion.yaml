# Cochran's law for the scans in data/. They were
# made without a resolution, so it fits roughly.
beamtime: 1
dispersion:
  parameters:
    softening: { start: 0.45, min: 0 } # In meV²/K.
    Tc: { start: 90 } # In K.
    damping: { start: 1.5, min: 0 } # In meV.
  branches:
    - energy: sqrt(softening * (T - Tc))
      intensity: 1 / energy
      width: damping
