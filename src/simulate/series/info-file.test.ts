import { describe, expect, it } from "vitest";
import { survivesMutation } from "../../../test/support/mutate.ts";
import { FLAT, INFO, PIPE } from "../../../test/support/series.ts";
import { writeBatchFiles } from "./batch-files.ts";
import { readBatchSeries } from "./info-file.ts";
import { instrumentOf } from "./series.ts";
import { simulateSeries } from "./simulate.ts";

const read = (info = INFO, pipe = PIPE.join(" | ")) =>
  readBatchSeries({ name: "scan.inf", content: info }, { name: "scan.bat", content: pipe });
const parametersOf = (series) =>
  series.runs.map((run) => instrumentOf(series, run).modules.map((use) => use.parameters));
const table = (rows) => INFO.slice(0, INFO.indexOf("        1")) + rows;

describe("a GenerBatch pair", () => {
  it("substitutes by module number and flag", () => {
    const series = read();
    expect([series.title, series.saved.names]).toEqual(["Band and window", ["lambda.dat"]]);
    expect(series.varied.map(({ label }) => label)).toEqual(["source.maxWavelength", "source.windowWidth"]);
    expect(parametersOf(series)).toMatchObject([
      [{ maxWavelength: 10, windowWidth: 2 }, { max: 10 }],
      [{ maxWavelength: 4, windowWidth: 1 }, { max: 10 }],
    ]);
  });

  it("varies general options, and tells them from a module's flags", () => {
    const series = read(table("1 2 1\n--Z --Z -S\nonly 5 5 1\n"));
    expect(instrumentOf(series, series.runs[0]).seed).toBe(5);
    expect(() => read(table("1\n-Z\nonly 5\n"))).toThrow('has no flag "-Z"');
  });

  it.each([
    ["CRLF and a BOM", `\ufeff${INFO.replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\ufeff${INFO}`, "utf16le")],
    ["Latin-1", Buffer.from(INFO.replace("as saved", "größer"), "latin1")],
    ["tabs and blank lines", INFO.replace(/ +/g, "\t").replaceAll("\n", "\n\n")],
    ["lower case", INFO.replace("WinNT 1", "winnt").replace("\nS\n", "\ns\n")],
    ["no name", INFO.replace("Band and window", "")],
  ])("reads a series with %s", (_, info) => {
    expect(parametersOf(read(info))).toEqual(parametersOf(read()));
    expect(read(info).saved.names).toEqual(["lambda.dat"]);
  });

  const UNIX = PIPE.map((stage) =>
    stage
      .replace(/V:\\(\w+).exe/, "/opt/vitess/$1_Linux")
      .replaceAll("P:\\", "/home/me/")
      .replace("C:/temp", "/tmp"),
  );
  it.each([
    ["as Check prints it", `-------- Mon Jan 7 --------\r\npipe command would be :\r\n${PIPE.join("\r\n | ")}\r\n`],
    ["with a module on each line", `pipe command would be :\n\n${PIPE.join("\n")}\n`],
    ["from Unix", UNIX.join(" |\n")],
  ])("reads a pipe %s", async (_, pipe) => {
    const { outcomes } = await simulateSeries(read(INFO, pipe), { files: FLAT });
    expect(outcomes.map(({ monitors }) => (monitors[0].total.value / 1e6).toFixed(2))).toEqual(["8.00", "1.00"]);
  });

  it("has none of the original's limits", () => {
    const slits = Array.from({ length: 40 }, (_, i) => i + 2);
    const pipe = [PIPE[0], ...slits.map(() => "slit -W1 -H1"), PIPE[1]].join(" | ");
    const rows = Array.from({ length: 150 }, (_, run) => `r${run} ${slits.map((n) => n + run).join(" ")}`);
    const series = read(table([slits.join(" "), "-W ".repeat(40), ...rows].join("\n")), pipe);
    expect(instrumentOf(series, series.runs[149]).modules[40].parameters.width).toBe(190);
  });

  it.each([
    ["narrow  4    1", "narrow 4", 'scan.inf:10: run "narrow" has 1 value for 2 flags'],
    ["narrow  4    1", "narrow 4 1 1", 'scan.inf:10: run "narrow" has 3 values'],
    ["narrow", "WIDE", 'scan.inf:10: run "WIDE" has the name of the run in line 9'],
    ["narrow", "../up", 'scan.inf:10: run "../up" is a path'],
    ["narrow", "a\\b", "is a path"],
    ["narrow", "x".repeat(101), "is longer than"],
    ["1    1", "1 3", 'scan.inf:7: there is no module "3"; scan.bat has 2'],
    ["1    1", "1 0", 'scan.inf:7: there is no module "0"'],
    ["1    1", "1", "scan.inf:8: there are 2 flags for 1 module number"],
    ["-w", "-q", 'scan.inf:8: module 1 (source) has no flag "-q"'],
    ["-w", "-M", "scan.inf:8: -M of module 1 (source) is varied twice"],
    ["-w", "--P", "scan.inf:8: --P cannot be varied"],
    ["WinNT 1", "Amiga", "scan.inf:1: a series starts with"],
    ["WinNT 1", "WinNT 3", "scan.inf:1: the number of batch files"],
    ["\nS\n", "\nX\n", "scan.inf:2: the shortening option"],
    [/wide[^]*/, "", "scan.inf:8: no run follows"],
  ])("refuses %s as %j", (from, to, cause) => expect(() => read(INFO.replace(from, to))).toThrow(cause));

  it("names the row of a bad value", () =>
    expect(simulateSeries(read(INFO.replace(" 4 ", " four ")), { files: FLAT })).rejects.toThrow(
      /^scan.inf:10: run "narrow": scan.bat:1: module 1 \(source\): -M .* not "four"/,
    ));

  it("survives mutation", () => {
    const use = (series) => [parametersOf(series), writeBatchFiles(series, "scan")];
    survivesMutation(INFO, (info) => use(read(info)));
    survivesMutation(PIPE.join(" | "), (pipe) => use(read(INFO, pipe)));
  });
});

describe("batch files", () => {
  const written = (first, shortening = "N", info = INFO) =>
    Object.fromEntries(
      writeBatchFiles(read(info.replace("WinNT 1", first).replace("\nS\n", `\n${shortening}\n`)), "scan").map(
        ({ name, text }) => [name, text],
      ),
    );

  it.each([
    ["Linux 2", "N", "scanS", "VLOG=/tmp/vpipelog\n"],
    ["Unix", "S", "scanS", "VLOG=/tmp/log\n"],
    ["Unix", "V", "scanS", "VLOG=/tmp/L\n"],
    ["WinNT", "N", "scanS.bat", "--LC:/temp/vpipelog2 "],
    ["Win98 1", "S", "scanS.bat", "--LC:/temp/log2 "],
    ["WinNT", "V", "scanS.bat", "--LC:/L2 "],
  ])("for %s with %s are %s", (first, shortening, name, log) => {
    const files = written(first, shortening);
    expect(Object.keys(files)).toEqual([name]);
    expect(files[name]).toContain(log);
    expect(files[name]).toContain("-M4 -d1 -D200 -w1 ");
    expect(files[name].includes("--B10000")).toBe(shortening !== "V");
  });

  it("pass the values from one file to a second", () => {
    const files = written("WinNT 2");
    expect(files["scanB.bat"]).toContain("\r\ncall scanV.bat 4 1\r\n");
    expect(files["scanB.bat"]).toContain("\r\ncopy P:\\lambda.dat P:\\narrow_lambda.dat\r\n");
    expect(files["scanV.bat"]).toContain("-M%1 -d1 -D200 -w%2 ");
    const ten = table(`${"1 ".repeat(10)}\n-S -a -n -m -M -d -D -w -h --Z\nrun ${"1 ".repeat(10)}\n`);
    expect(() => written("WinNT 2", "N", ten)).toThrow("can pass on 9 parameters, not 10");
  });

  it("put the parameter directory's drive for its path, and keep signs from cmd", () => {
    const info = table("1\n-a\na&b i:\\files\\test\\x&%y%.mod\n");
    const text = written("WinNT", "N", info)["scanS.bat"];
    expect(text).toContain(' -a"P:\\x&%%y%%.mod" ');
    expect(text).toContain("echo ** START ** Band and window a^&b ***");
    expect(text).toContain('copy P:\\lambda.dat "P:\\a&b_lambda.dat"');
    expect(() => written("WinNT 2", "N", info)).toThrow("scan.inf:9:");
  });
});
