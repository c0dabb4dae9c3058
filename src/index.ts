/** The library that runs anywhere: it takes bytes and returns data. Files and threads are in `beamtime/node`. */
export { InputError, type Problem } from "./text/errors.ts";
export type { SourceFile } from "./text/decode.ts";
export type { Vec3 } from "./physics/vector.ts";

// Materials
export { loadMaterial } from "./materials/load.ts";
export { crossSectionsOf, type CrossSectionPoint } from "./materials/cross-sections.ts";
export type { MaterialData } from "./materials/data.ts";
export type { MaterialOptions } from "./materials/options.ts";

// Crystals
export { makeCell, dSpacing, type Cell } from "./crystal/cell.ts";
export {
  makeCrystal,
  type Atom,
  type AtomInput,
  type Crystal,
  type CrystalInput,
  type PowderConditions,
  type Site,
} from "./crystal/crystal.ts";
export { readCrystal } from "./crystal/read.ts";
export { isAbsent, structureFactorSquared } from "./crystal/structure-factor.ts";
export { powderLines, powderPattern, type PowderLine, type PowderPattern, type PowderPeak } from "./crystal/powder.ts";
export type { SpaceGroup } from "./crystal/symmetry/space-group.ts";
export { powderFigure } from "./plot/plan/powder.ts";

// Plan
export { readMeasurement, readScan } from "./triple-axis/read.ts";
export type { Measurement } from "./triple-axis/measurement.ts";
export {
  DEFAULT_SCAN,
  type Optics,
  type Scan,
  type ScanPoint,
  type ScanSteps,
  type Spectrometer,
} from "./triple-axis/scan.ts";
export { modifyScan, type ScanChanges } from "./triple-axis/modify.ts";
export { planScan, type PlannedPoint, type PlanOptions, type ScanPlan } from "./triple-axis/plan.ts";
export type { Resolution } from "./triple-axis/resolution/ellipsoid.ts";
export { ALUMINIUM, COPPER, powderOf, type Powder } from "./triple-axis/spurions/powders.ts";
export type { Spurion, Tolerances } from "./triple-axis/spurions/spurion.ts";
export type { Finding } from "./triple-axis/spurions/verdict.ts";
export type { ScanWarning } from "./triple-axis/warnings.ts";
export { suggestScans, type Suggestion, type SuggestionLimits } from "./triple-axis/suggest.ts";
export { formatPlan, planFiles } from "./triple-axis/reports/files.ts";
export { powderAngles, type PowderAngle } from "./triple-axis/spurions/powder-angles.ts";
export { readScanList } from "./triple-axis/night/list.ts";
export { planNight, type NamedScan, type NightPlan, type Timing as NightTiming } from "./triple-axis/night/plan.ts";
export { formatNight } from "./triple-axis/reports/night.ts";
export { reachFigure } from "./plot/plan/reach.ts";
export { latticeFigure } from "./plot/plan/lattice.ts";
export { scanFigure } from "./plot/plan/scan.ts";
export type { LatticeDisplay, ScanDisplay } from "./plot/plan/display.ts";

// The spectrometer file and its resolution
export type { SpectrometerFile } from "./triple-axis/spectrometer/description.ts";
export { readSpectrometer } from "./triple-axis/spectrometer/read.ts";
export { writeSpectrometer } from "./triple-axis/spectrometer/write.ts";
export { applySpectrometer } from "./triple-axis/spectrometer/apply.ts";
export { resolutionAt, type ResolutionPoint } from "./triple-axis/resolution/methods.ts";
export { ellipseOf, type FullResolution } from "./triple-axis/resolution/ellipsoid.ts";

// Measured triple-axis scans
export { readScanData, type ScanData } from "./triple-axis/analysis/scan-data.ts";
export { analyseScans, type AnalysisOptions } from "./triple-axis/analysis/library.ts";
export { readDispersion } from "./triple-axis/dispersion/read.ts";
export type { Dispersion } from "./triple-axis/dispersion/description.ts";
export type { ScansInputs } from "./triple-axis/analysis/prepare.ts";
export type { Analysis } from "./triple-axis/analysis/analysis.ts";
export { analysisTables } from "./triple-axis/analysis/tables.ts";
export { analysisFigures } from "./plot/scans/figures.ts";

// Reduce
export { DataSet, type DataSetOptions, type ReduceOptions } from "./reduce/data-set.ts";
export { readCalibration } from "./reduce/instruments/multiflexx/calibration.ts";
export type { Calibration } from "./reduce/pixels.ts";
export { energyCut, qCut } from "./reduce/pooled-cuts.ts";
export type { EnergyCut, EnergyCutOptions, QCut, QCutOptions } from "./reduce/pooled-cuts.ts";
export { energyMaps, type EnergyMapOptions, type EnergyMaps } from "./reduce/energy-maps.ts";
export { pathMap, type PathMap, type PathMapOptions } from "./reduce/path-map.ts";
export { powderAverage, type PowderAverage, type PowderOptions } from "./reduce/powder-average.ts";
export { fitCut, type CutFit, type CutFitOptions } from "./reduce/fit-pooled.ts";
export { viewCsv } from "./reduce/pooled-tables.ts";
export { viewFigure } from "./plot/reduce/views.ts";
export type { ViewFigureOptions } from "./plot/reduce/view-options.ts";
export type { Point, Slice } from "./reduce/slice.ts";
export type { SeenPeak } from "./reduce/peak-centre.ts";
export { refineOffsets, type Refinement, type RefineOptions } from "./reduce/refine-offsets.ts";
export type { DataMask } from "./reduce/masks.ts";
export type { SubtractOptions } from "./reduce/background.ts";
export type { SuspectOptions } from "./reduce/suspects.ts";
export type { Cut, CutOptions, CutPoint } from "./reduce/cut.ts";
export type { CutSet } from "./reduce/cut-set.ts";
export { fitPeaks, type FitOptions, type Peak, type PeakFit } from "./reduce/fit.ts";
export { mapFigure, type MapOptions } from "./plot/reduce/maps.ts";
export { cutFigure } from "./plot/reduce/cuts.ts";
export { dispersionFigure } from "./plot/reduce/dispersion.ts";
export { reductionReport } from "./plot/reduce/report.ts";

// Simulate
export { use } from "./simulate/catalogue.ts";
export { simulate, checkInstrument } from "./simulate/run/simulate.ts";
export type { Progress, SimulateOptions } from "./simulate/run/simulate.ts";
export type { Instrument, ModuleUse } from "./simulate/engine/instrument.ts";
export type { SimulationResult, StageResult } from "./simulate/engine/result.ts";
export type { BinnedMap, Output, Spectrum } from "./simulate/engine/outputs.ts";
export { readDocument, readInstrument } from "./simulate/formats/instrument.ts";
export type { InstrumentDocument, ResolvedInstrument } from "./simulate/document/document.ts";
export { resolve as resolveDocument } from "./simulate/document/resolve.ts";
export { withOverrides } from "./simulate/document/overrides.ts";
export { writeDocument } from "./simulate/document/write.ts";
export { writeYaml } from "./simulate/formats/native/yaml.ts";
export { writeScript } from "./simulate/formats/vitess/pipe-writer.ts";
export { readMonitorFile } from "./simulate/formats/vitess/monitor-reader.ts";
export { monitorFigure } from "./plot/simulate/figures.ts";
export { timeDistanceFigure } from "./plot/simulate/time-distance.ts";
export { simulationReport } from "./plot/simulate/report.ts";
export { simulateScan, type SimulatedScan, type SimulateScanOptions } from "./simulate/triple-axis/scan.ts";
export { formatIllScan } from "./triple-axis/formats/ill-writer.ts";

// Series
export type { ParameterScan, Variation } from "./simulate/engine/instrument.ts";
export type { Series } from "./simulate/series/series.ts";
export { scanSeries } from "./simulate/series/scan.ts";
export { readBatchSeries } from "./simulate/series/info-file.ts";
export { simulateSeries, type SeriesOptions } from "./simulate/series/simulate.ts";
export type { SeriesProgress } from "./simulate/run/runner.ts";
export type { Outcome, SeriesResult } from "./simulate/series/outcome.ts";
export { formatSeriesCsv } from "./simulate/series/table.ts";
export { bestRun, type BestRun } from "./simulate/series/best.ts";
export { seriesFigure } from "./plot/simulate/series-figures.ts";
export { seriesReport } from "./plot/simulate/series-report.ts";

// Optimisation
export type { OptimiseSection } from "./simulate/engine/instrument.ts";
export { optimise, type OptimiseOptions } from "./simulate/optimise/optimise.ts";
export type { OptimisationResult } from "./simulate/optimise/result.ts";
export { writeBestInstrument } from "./simulate/optimise/best-file.ts";
export { formatOptimisationCsv } from "./simulate/optimise/tables.ts";
export { optimisationFigure, optimisationReport } from "./plot/simulate/optimisation.ts";

// NeXus files
export { simulationNexus } from "./simulate/formats/nexus/simulation.ts";
export { seriesNexus } from "./simulate/series/nexus.ts";
export { optimisationNexus } from "./simulate/optimise/nexus.ts";
export { analysisNexus } from "./triple-axis/analysis/nexus.ts";
export { reductionNexus } from "./reduce/nexus.ts";

// Modules of your own
export { defineModule, type BuildContext, type Stage } from "./simulate/engine/module.ts";
export { choice, inputFile, integer, outputFile, real, table, text, toggle } from "./simulate/engine/parameters.ts";
export { LOST, type Rays } from "./simulate/engine/rays.ts";
export { flyToPlane } from "./simulate/engine/flight.ts";
export { alongBeam } from "./simulate/engine/frame.ts";

// Figures
export type { Figure, FigureFormat, RenderOptions } from "./plot/figure.ts";
export { renderSvg } from "./plot/svg.ts";
export { renderReport, type Report } from "./plot/report.ts";
