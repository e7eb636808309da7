using System.Globalization;
using Beamformer.Dsp.Geometry;
using static System.FormattableString;

namespace Beamformer.EndToEnd.Tests;

/// <summary>Runs NEC-2 on 42 coupled dipoles at 2 GHz, in a folder that holds its outputs.</summary>
internal sealed class Nec(ScratchFolder folder)
{
    public const int Dipoles = 42;

    private readonly string _program = Repository.Program("nec2c");
    private readonly string[] _structure =
    [
        .. File.ReadLines(Repository.PathOf("tests/Beamformer.EndToEnd.Tests/Data/dipole-sphere-42.nec"))
            .TakeWhile(card => !card.StartsWith("EX", StringComparison.Ordinal)),
    ];

    /// <summary>As element-N.out.</summary>
    public Task WriteEmbeddedPatterns() =>
        Parallel.ForAsync(0, Dipoles, new ParallelOptions { MaxDegreeOfParallelism = 2 }, async (n, _) =>
            await Run($"element-{n}", [.. _structure, Source(n, 1), "RP 0 19 36 1000 0 0 10 10"])
        );

    /// <summary>As lone.out.</summary>
    public Task WriteLonePattern() =>
        Run(
            "lone",
            ["CM", "CE", "GW 1 9 -0.034 0 0 0.034 0 0 0.0004", "GE 0", "FR 0 1 0 0 2000 0", Source(0, 1), "RP 0 37 72 1000 0 0 5 5"]
        );

    /// <summary>By excitation and direction, the magnitudes of Eθ and Eφ.</summary>
    public async Task<(double Theta, double Phi)[][]> FarFields(IEnumerable<(IEnumerable<Complex> Volts, Direction[] Directions)> beams)
    {
        var all = beams.ToArray();
        var cards = all.SelectMany(beam =>
            beam.Volts.Select((volts, n) => Source(n, volts))
                .Concat(beam.Directions.Select(direction => Invariant($"RP 0 1 1 1000 {direction.ThetaDeg:F5} {direction.PhiDeg:F5} 0 0")))
        );
        var rows = RowsUnder("RADIATION PATTERNS", 5, await Run("far", [.. _structure, .. cards]));
        return [.. rows.Select(row => (Number(row[^4]), Number(row[^2]))).Chunk(all[0].Directions.Length)];
    }

    /// <summary>By dipole and probe, the field at this range: along θ̂, and along φ̂ for the probes that are turned.</summary>
    public async Task<Complex[][]> NearFields(Direction[] probes, double rangeM, Func<int, bool> isTurned)
    {
        var points = probes
            .Select(probe => rangeM * probe.Unit)
            .Select(point => Invariant($"NE 0 1 1 1 {point.X:F6} {point.Y:F6} {point.Z:F6} 0 0 0"));
        var cards = Enumerable.Range(0, Dipoles).SelectMany(n => points.Prepend(Source(n, 1)));
        var rows = RowsUnder("NEAR ELECTRIC FIELDS", 4, await Run("near", [.. _structure, .. cards]));
        return
        [
            .. rows.Chunk(probes.Length)
                .Select(ofDipole => ofDipole.Select((row, place) => Along(row, probes[place], isTurned(place))).ToArray()),
        ];
    }

    private static Complex Along(string[] row, Direction probe, bool isTurned)
    {
        Complex Part(int column) => Complex.FromPolarCoordinates(Number(row[column]), double.DegreesToRadians(Number(row[column + 1])));
        var axis = (isTurned ? Direction.FromAngles(90, probe.PhiDeg + 90) : Direction.FromAngles(probe.ThetaDeg + 90, probe.PhiDeg)).Unit;
        return (axis.X * Part(3)) + (axis.Y * Part(5)) + (axis.Z * Part(7));
    }

    private static string Source(int dipole, Complex volts) => Invariant($"EX 0 {dipole + 1} 5 0 {volts.Real:F8} {volts.Imaginary:F8}");

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>Each table has one row, so many lines after its title.</summary>
    private static IEnumerable<string[]> RowsUnder(string title, int lines, string[] output) =>
        output
            .Index()
            .Where(line => line.Item.Contains(title))
            .Select(line => output[line.Index + lines].Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private async Task<string[]> Run(string name, string[] cards)
    {
        var input = folder.Write($"{name}.nec", string.Join('\n', [.. cards, "EN", ""]));
        await RunningProgram.RunOther(_program, "-i", input, "-o", folder.PathOf($"{name}.out"));
        return await File.ReadAllLinesAsync(folder.PathOf($"{name}.out"));
    }
}
