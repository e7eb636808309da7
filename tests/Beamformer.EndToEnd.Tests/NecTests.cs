using System.Globalization;
using System.Numerics;

namespace Beamformer.EndToEnd.Tests;

/// <summary>NEC-2 gives the embedded patterns of 42 coupled dipoles, and then judges the product's codes.</summary>
public sealed class NecTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string[] _structure =
    [
        .. File.ReadLines(Repository.PathOf("tests/Beamformer.EndToEnd.Tests/Data/dipole-sphere-42.nec"))
            .TakeWhile(card => !card.StartsWith("EX", StringComparison.Ordinal)),
    ];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Codes_from_embedded_patterns_hold_two_off_grid_nulls_in_NEC()
    {
        Repository.Program("nec2c");
        await Parallel.ForAsync(0, 42, new ParallelOptions { MaxDegreeOfParallelism = 2 }, async (n, _) =>
            await Nec($"element-{n}", [$"EX 0 {n + 1} 5 0 1 0", "RP 0 19 36 1000 0 0 10 10"])
        );

        foreach (var (phaseBits, kind) in new[] { (8, "maxGain"), (6, "maxGain"), (8, "pencil") })
        {
            var config = _folder.Write(
                "dipoles.json",
                $$"""
                {
                  "version": 1, "band": { "minHz": 2e9, "maxHz": 2e9 },
                  "array": { "radiusM": 0.14, "subdivisions": 2, "element": { "model": "embedded", "files": "element-{n}.out" } },
                  "links": { "sim": { "kind": "simulated" } },
                  "banks": [{ "link": "sim", "parts": ["generic-phase-{{phaseBits}}", "generic-attenuator-7"], "elements": "all" }]
                }
                """
            );
            var rows = await RunningProgram.Run(
                "weights",
                "--config",
                config,
                "--frequency",
                "2GHz",
                "--kind",
                kind,
                "--theta",
                "73",
                "--phi",
                "41",
                "--null",
                "104.3,137.7",
                "--null",
                "48.6,283.2"
            );
            var sources = rows.Skip(1)
                .Select(row => row.Split(',').Select(Number).ToArray())
                .Select(row =>
                    (
                        Tag: row[0] + 1,
                        Volts: Complex.FromPolarCoordinates(Math.Pow(10, -0.25 * row[4] / 20), -Math.Tau * row[3] / (1 << phaseBits))
                    )
                );
            var fields = Fields(
                await Nec(
                    "beam",
                    [
                        .. sources.Select(source =>
                            FormattableString.Invariant($"EX 0 {source.Tag} 5 0 {source.Volts.Real:F8} {source.Volts.Imaginary:F8}")
                        ),
                        "RP 0 1 1 1000 73 41 0 0",
                        "RP 0 1 1 1000 104.3 137.7 0 0",
                        "RP 0 1 1 1000 48.6 283.2 0 0",
                    ]
                )
            );

            var depthsDb = fields[1..].Select(field => 20 * Math.Log10(field / fields[0])).ToArray();
            TestContext.Current.TestOutputHelper!.WriteLine($"{kind}, {phaseBits}-bit phase: {depthsDb[0]:0.0} and {depthsDb[1]:0.0} dB");
            Assert.All(depthsDb, depthDb => Assert.InRange(depthDb, -300, -60));
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The total field of each one-row table, which follows its title by five lines.</summary>
    private static double[] Fields(string[] output) =>
        [
            .. output
                .Index()
                .Where(line => line.Item.Contains("RADIATION PATTERNS"))
                .Select(title => output[title.Index + 5].Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Select(row => double.Hypot(Number(row[^4]), Number(row[^2]))),
        ];

    private async Task<string[]> Nec(string name, string[] cards)
    {
        await RunningProgram.RunOther(
            "nec2c",
            "-i",
            _folder.Write($"{name}.nec", string.Join('\n', [.. _structure, .. cards, "EN", ""])),
            "-o",
            _folder.PathOf($"{name}.out")
        );
        return await File.ReadAllLinesAsync(_folder.PathOf($"{name}.out"));
    }
}
