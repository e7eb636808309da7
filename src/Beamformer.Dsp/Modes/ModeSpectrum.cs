using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Modes;

/// <summary>A pattern as a sum of phase modes, Σ f_lm·Y_l^m, about the array's origin and in its frame.</summary>
public sealed class ModeSpectrum
{
    private readonly Complex[] _coefficients;

    internal ModeSpectrum(Complex[] coefficients, double? totalPower = null, double? crossPolarPower = null)
    {
        _coefficients = coefficients;
        MaxDegree = (int)Math.Sqrt(coefficients.Length) - 1;
        TotalPower = totalPower ?? ComplexVectors.Power(coefficients);
        CrossPolarShare = crossPolarPower / TotalPower;
    }

    /// <summary>The last degree that was worked out.</summary>
    public int MaxDegree { get; }

    /// <summary>The share of the power that is in the other polarisation, and so in no mode. Null for elements that have none.</summary>
    public double? CrossPolarShare { get; }

    /// <summary>The integral of |D|² over the sphere, in both polarisations.</summary>
    internal double TotalPower { get; }

    /// <summary>The coefficient f_lm, which is 0 past <see cref="MaxDegree"/>.</summary>
    public Complex this[int l, int m] =>
        m < -l || m > l ? throw new ArgumentOutOfRangeException(nameof(m), $"There is no mode l = {l}, m = {m}.")
        : l > MaxDegree ? 0
        : _coefficients[HarmonicProjection.IndexOf(l, m)];

    /// <summary>The modes that these weights radiate.</summary>
    /// <param name="array">The antennas.</param>
    /// <param name="frequencyHz">The frequency.</param>
    /// <param name="weights">One for each element.</param>
    /// <param name="polarization">The component that is expanded, for polarised elements.</param>
    public static ModeSpectrum Of(
        AntennaArray array,
        double frequencyHz,
        IEnumerable<Complex> weights,
        Polarization polarization = Polarization.Theta
    ) =>
        new ModeAnalysis(array, frequencyHz, new CoPolarReference(polarization, []), CancellationToken.None).Of([
            [.. weights],
        ])[0];

    /// <summary>The share of all the power, from 0 to 1, that is in one mode.</summary>
    public double ShareOfMode(int l, int m) => this[l, m].Power() / TotalPower;

    /// <summary>The share of all the power, from 0 to 1, that is in the modes of one degree.</summary>
    public double ShareOfDegree(int l) => Enumerable.Range(-l, (2 * l) + 1).Sum(m => ShareOfMode(l, m));

    /// <summary>The power that is not the wanted pattern, over the power that is. A common gain or phase does not count.</summary>
    public double ErrorDb(ModeSpectrum wanted)
    {
        var shared = Math.Min(_coefficients.Length, wanted._coefficients.Length);
        var overlap = ComplexVectors.Inner(wanted._coefficients.AsSpan(0, shared), _coefficients.AsSpan(0, shared));
        return LeakageDb(overlap.Power() / wanted.TotalPower);
    }

    /// <summary>The rest of the power, over this part of it.</summary>
    internal double LeakageDb(double wantedPower) => RatioDb(TotalPower - wantedPower, wantedPower);

    /// <summary>Finite even where either power is nothing.</summary>
    internal static double RatioDb(double power, double reference) =>
        Units.PowerToDb(reference > 0 ? Math.Clamp(power / reference, 1e-30, 1e30) : 1e30);
}
