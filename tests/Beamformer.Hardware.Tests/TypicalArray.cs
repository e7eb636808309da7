using Beamformer.Dsp;
using Beamformer.Dsp.Elements;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Tests;

/// <summary>Arrays and settings for the tests of typical realism.</summary>
internal static class TypicalArray
{
    public const double FrequencyHz = 2e9;

    public static readonly FrequencyBand Band = new(1.7e9, 2.2e9);

    public static readonly AntennaArray Small = new(1, 0.06) { Band = Band };

    public static readonly AntennaArray Lab = new(3, 0.15) { Band = Band };

    /// <summary>With equal cables and no noise, so that only the other imperfections show.</summary>
    public static readonly SimulationSettings Quiet = new()
    {
        Realism = Realism.Typical,
        GainErrorDb = 0,
        PhaseErrorDeg = 0,
        DelayErrorNs = 0,
        NoiseDb = -300,
    };

    /// <summary>Twelve short dipoles, each along its own θ̂.</summary>
    public static AntennaArray Dipoles()
    {
        var alongTheta = new Complex[19, 36];
        var alongPhi = new Complex[19, 36];
        for (var cell = 0; cell < alongTheta.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, 36);
            alongTheta[row, column] = double.CosPi(row / 18.0) * double.CosPi(column / 18.0);
            alongPhi[row, column] = -double.SinPi(column / 18.0);
        }

        var pattern = new RadiationPattern([new PatternSamples(null, 10, 0, alongTheta, alongPhi)]);
        return new AntennaArray(1, 0.06) { Band = Band, Imported = ImportedPatterns.Shared(pattern) };
    }

    public static Wiring Wired(AntennaArray array, SimulationSettings simulation) => new(array, new() { Simulation = simulation });

    public static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    /// <summary>What is left of one list once the best multiple of the other is taken away.</summary>
    public static double MisfitDb(IReadOnlyList<Complex> values, IReadOnlyList<Complex> model)
    {
        var overlap = values.Zip(model, (value, other) => value * Complex.Conjugate(other)).Aggregate(Complex.Add) / values.Count;
        var likeness = overlap.Magnitude / Rms(values.Select(Complex.Abs)) / Rms(model.Select(Complex.Abs));
        return 10 * Math.Log10(Math.Max(1 - (likeness * likeness), 1e-30));
    }
}
