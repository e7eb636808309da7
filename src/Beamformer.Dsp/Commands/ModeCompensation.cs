using System.Numerics;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Commands;

/// <summary>The factor by which each degree's drive is multiplied at one frequency. Retuning it allocates nothing.</summary>
internal sealed class ModeCompensation
{
    /// <summary>A degree this far under the strongest is ill-conditioned: driving it costs level, and magnifies every error.</summary>
    public const double WeakDb = 20;

    /// <summary>The most by which one degree is boosted over the strongest.</summary>
    public const double BoostLimitDb = 40;

    // A degree that cannot radiate at all keeps a trace of drive, so that a lone phase mode still has weights.
    private const double LeastBoost = 1e-6;

    // Zeros of neighbouring degrees never coincide, and no higher degree is much stronger than the best of the first few.
    private const int ReferenceDegree = 3;

    private static readonly double PowerLimit = Math.Pow(10, BoostLimitDb / 10);

    private readonly AntennaArray _array;
    private readonly Complex[] _strengths;
    private readonly Complex[] _gains;
    private double _strongestPower;
    private int _degrees;

    /// <summary>Room for retuning up to <paramref name="capacityDegree"/>.</summary>
    public ModeCompensation(AntennaArray array, int capacityDegree)
    {
        _array = array;
        _strengths = new Complex[Math.Max(capacityDegree, ReferenceDegree) + 1];
        _gains = new Complex[capacityDegree + 1];
    }

    public ModeCompensation(AntennaArray array, Compensation kind, double frequencyHz, int maxDegree)
        : this(array, maxDegree) => Tune(kind, frequencyHz, maxDegree);

    public ReadOnlySpan<Complex> Gains => _gains.AsSpan(0, _degrees);

    public void Tune(Compensation kind, double frequencyHz, int maxDegree)
    {
        var betaA = _array.BetaA(frequencyHz);
        var strengths = _strengths.AsSpan(0, Math.Max(maxDegree, ReferenceDegree) + 1);
        _array.Element.FillModeStrengths(betaA, strengths, CancellationToken.None);
        var strongestPower = 0.0;
        foreach (var strength in strengths)
        {
            strongestPower = double.MaxNative(strongestPower, strength.Power());
        }

        (_degrees, _strongestPower) = (maxDegree + 1, strongestPower);
        var gains = _gains.AsSpan(0, _degrees);
        if (kind != Compensation.Exact)
        {
            gains.Fill(kind == Compensation.Asymptotic ? Complex.FromPolarCoordinates(betaA, -betaA) : 1);
            return;
        }

        var floorPower = strongestPower / PowerLimit;
        for (var l = 0; l < gains.Length; l++)
        {
            var power = strengths[l].Power();
            gains[l] = power >= floorPower ? 1 / power * Complex.Conjugate(strengths[l]) : RolledOff(strengths[l], floorPower);
        }
    }

    /// <summary>How far a degree's mode strength lies under the strongest one.</summary>
    public double WeaknessDb(int l) => Units.PowerToDb(_strongestPower / _strengths[l].Power());

    /// <summary>The factor between a degree of the wanted pattern and the same degree of the far field.</summary>
    public Complex Radiated(int l) => _gains[l] * _strengths[l];

    /// <summary>Past the limit the boost falls again. Held at the limit, drive that never radiates would swamp the beam.</summary>
    private Complex RolledOff(Complex strength, double floorPower) =>
        Complex.FromPolarCoordinates(Math.Max(strength.Magnitude / floorPower, LeastBoost / Math.Sqrt(_strongestPower)), -strength.Phase);
}
