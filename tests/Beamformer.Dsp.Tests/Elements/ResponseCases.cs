using Beamformer.Dsp.Elements.Learnt;

namespace Beamformer.Dsp.Tests.Elements;

/// <summary>An array of each kind, on a rolled layout whose count fills no whole vector.</summary>
internal static class ResponseCases
{
    public const double LowHz = 1.9e9;
    public const double HighHz = 2.1e9;

    private static readonly RadiationPattern Whole = new([Samples(LowHz, 19, 0.3), Samples(HighHz, 19, 0.5)]);
    private static readonly RadiationPattern FrontOnly = new([Samples(LowHz, 10, 0.7)]);

    /// <summary>The kind is that of the element, with "coupled" and "learnt" as further words.</summary>
    public static AntennaArray ArrayOf(string kind, int subdivisions = 2)
    {
        var words = kind.Split(' ');
        var random = new Random(7);
        var sphere = ArrayLayout.Geodesic(subdivisions, 0.05 * subdivisions);
        var layout = ArrayLayout.Of(sphere.PositionsM, sphere.Boresights, [.. sphere.PositionsM.Select(_ => 360 * random.NextDouble())]);
        var embedded = Enumerable.Range(0, layout.Count).Select(element => element % 3 == 0 ? FrontOnly : Whole);
        var array = new AntennaArray(layout)
        {
            Element = words[0] switch
            {
                "patch" => ElementPattern.Patch(PatchPolarization.Rhcp),
                "narrowPatch" => ElementPattern.Patch(PatchPolarization.Y, 1.5),
                _ => ElementPattern.RaisedCosine,
            },
            Imported = words[0] switch
            {
                "shared" => ImportedPatterns.Shared(Whole),
                "frontOnly" => ImportedPatterns.Shared(FrontOnly),
                "embedded" => ImportedPatterns.Embedded(embedded),
                "aboutElements" => ImportedPatterns.Embedded(embedded, aboutElements: true),
                _ => null,
            },
            Coupling = words.Contains("coupled") ? Scattering(layout.Count, random) : null,
            CouplingModel = words[0] == "model" ? CouplingModel.Current : CouplingModel.Voltage,
            Disabled = [3, 17],
        };
        return words.Contains("learnt") ? array.WithLearnt(Learnt(array, random), []) : array;
    }

    public static LearntResponse Learnt(AntennaArray array, Random random)
    {
        int[][] antennas =
        [
            .. Enumerable
                .Range(0, array.Count)
                .Select(channel =>
                    Enumerable.Range(0, 5 + (channel % 4)).Select(slot => ((channel ^ 1) + (5 * slot)) % array.Count).ToArray()
                ),
        ];
        return new LearntResponse(antennas, [LowHz, HighHz], [Point(), Point()]);

        LearntElements Point() =>
            new(
                Noise(random, LearntElements.ShapeTerms, 0.05),
                [.. antennas.Select(_ => Noise(random, LearntElements.RippleTerms(array), 0.03))],
                [.. antennas.Select(own => (Complex[])[1, .. Noise(random, own.Length - 1, 0.1)])]
            );
    }

    private static Complex[] Noise(Random random, int count, double size) =>
        [.. Enumerable.Range(0, count).Select(_ => size * new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5))];

    private static SParameters Scattering(int ports, Random random)
    {
        var matrix = new Complex[ports, ports];
        foreach (var (cell, value) in Noise(random, matrix.Length, 0.05).Index())
        {
            matrix[cell / ports, cell % ports] = value;
        }

        return new SParameters([LowHz], [matrix]);
    }

    /// <summary>An elliptical Huygens source that stands off its origin, in steps of 10°.</summary>
    private static PatternSamples Samples(double frequencyHz, int rows, double offsetRad)
    {
        var eTheta = new Complex[rows, 36];
        var ePhi = new Complex[rows, 36];
        for (var cell = 0; cell < eTheta.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, 36);
            var (sinTheta, cosTheta) = double.SinCosPi(row / 18.0);
            var (sinPhi, cosPhi) = double.SinCosPi((column - 4) / 18.0);
            var wave = Complex.FromPolarCoordinates((1 + cosTheta) / 2, offsetRad * sinTheta * cosPhi);
            eTheta[row, column] = wave * new Complex(cosPhi, -0.8 * sinPhi);
            ePhi[row, column] = wave * new Complex(-sinPhi, -0.8 * cosPhi);
        }

        return new PatternSamples(frequencyHz, 10, -40, eTheta, ePhi);
    }
}
