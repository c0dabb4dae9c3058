# yaml-language-server: $schema=../../schema/dispersion.schema.json
# An invented optic phonon that is soft at the zone centre. Energies are in meV, and q is in Å⁻¹.
beamtime: 1
dispersion:
  title: Soft optic phonon
  parameters:
    gap: { start: 3, min: 0 }
    velocity: { start: 35, min: 0 } # In meV Å.
    damping: { start: 0.3, min: 0 }
    background: { start: 1e-5, min: 0 } # In counts per monitor count.
  branches:
    - name: TO
      energy: sqrt(gap^2 + (velocity * q)^2)
      intensity: 1e-3 * Q^2 / energy
      width: damping
