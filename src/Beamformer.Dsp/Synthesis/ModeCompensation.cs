using System.Numerics;

namespace Beamformer.Dsp.Synthesis;

/// <summary>The factor by which each degree's drive is multiplied at one frequency.</summary>
internal sealed class ModeCompensation
{
    /// <summary>A degree this far under the strongest is ill-conditioned: driving it costs level, and magnifies every error.</summary>
    public const double WeakDb = 20;

    /// <summary>The most by which one degree is boosted over the strongest.</summary>
    public const double BoostLimitDb = 40;

    // A degree that cannot radiate at all keeps a trace of drive, so that a lone phase mode still has weights.
    private const double LeastBoost = 1e-6;

    private readonly Complex[] _strengths;
    private readonly double _strongest;

    public ModeCompensation(AntennaArray array, Compensation kind, double frequencyHz, int maxDegree)
    {
        // A Bessel zero can hide any one degree, so the strongest is sought over all that radiate.
        var betaA = array.BetaA(frequencyHz);
        _strengths = array.Element.ModeStrengths(betaA, Math.Max(maxDegree, Math.Min((int)betaA + 1, Limits.MaxDegree)));
        _strongest = _strengths.Max(strength => strength.Magnitude);
        Gains = [.. _strengths.Take(maxDegree + 1).Select(strength => kind switch
        {
            Compensation.Exact => LimitedInverse(strength),
            Compensation.Asymptotic => Complex.FromPolarCoordinates(betaA, -betaA),
            _ => Complex.One,
        })];
    }

    public Complex[] Gains { get; }

    /// <summary>How far a degree's mode strength lies under the strongest one.</summary>
    public double WeaknessDb(int l) => Units.AmplitudeToDb(_strongest / _strengths[l].Magnitude);

    /// <summary>The factor between a degree of the wanted pattern and the same degree of the far field.</summary>
    public Complex Radiated(int l) => Gains[l] * _strengths[l];

    private Complex LimitedInverse(Complex strength)
    {
        var floor = _strongest / Units.DbToAmplitude(BoostLimitDb);
        if (strength.Magnitude >= floor)
        {
            return Complex.Reciprocal(strength);
        }

        // Past the limit the boost falls again. Held at the limit, drive that never radiates would swamp the beam.
        return Complex.FromPolarCoordinates(Math.Max(strength.Magnitude / (floor * floor), LeastBoost / _strongest), -strength.Phase);
    }
}
