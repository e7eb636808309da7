using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Modes;

/// <summary>What an array makes of one phase mode at one frequency.</summary>
/// <param name="Strength">The far field's coefficient of that mode. On a continuous sphere it is b_l.</param>
/// <param name="Amplitude">The root of the power in all modes together. On a continuous sphere it is |b_l|.</param>
/// <param name="ErrorDb">
/// On a sphere of uncoupled model elements, the power of D − b_l·Y over that of b_l·Y. Any other array has no b_l, so there it is the
/// power outside the mode over the power in it.
/// </param>
public readonly record struct ModeRadiation(Complex Strength, double Amplitude, double ErrorDb);

/// <summary>An array whose live elements are driven with one plain Y_l^m, unquantised and uncompensated: Huang and Tan's Figs. 2 and 4.</summary>
public sealed class DrivenMode
{
    private readonly AntennaArray _array;
    private readonly int _l;
    private readonly int _m;
    private readonly Polarization _polarization;
    private readonly Complex[] _drives;
    private Aliases? _aliases;

    /// <summary>The array, driven with Y_l^m.</summary>
    /// <param name="array">The antennas.</param>
    /// <param name="l">The degree, from 0 to 200.</param>
    /// <param name="m">The order, from −l to l.</param>
    /// <param name="polarization">The component that counts as the mode, for polarised elements.</param>
    public DrivenMode(AntennaArray array, int l, int m, Polarization polarization = Polarization.Theta)
    {
        SphericalHarmonics.RequireMode(l, m);
        _array = array;
        _l = l;
        _m = m;
        _polarization = polarization;
        Beam beam = new()
        {
            Kind = BeamKind.PhaseMode,
            L = l,
            M = m,
        };
        var wanted = new WantedPattern([beam], array.Mounting, CancellationToken.None);

        // Without compensation, the weights are the same at every frequency.
        var anyHz = Units.SpeedOfLightMPerS / array.RadiusM;
        _drives = ReferenceWeights.OfModes(array, wanted, Compensation.None, anyHz, CancellationToken.None);
    }

    /// <summary>Whether a continuous sphere describes the array. Each frequency after the highest then costs almost nothing.</summary>
    internal bool HasModeStrengths => _array.IsSphere && !_array.IsCoupled;

    /// <summary>False if every live element lies on a zero of the mode, as a ring's do for half of all modes.</summary>
    internal bool IsDriven => _drives.Any(drive => drive.Magnitude > 1e-9);

    /// <summary>The mode's strength and error at a frequency, which need not be in the array's band.</summary>
    public ModeRadiation At(double frequencyHz) => AtCancellably(frequencyHz, CancellationToken.None);

    internal ModeRadiation AtCancellably(double frequencyHz, CancellationToken cancellation)
    {
        ModeAnalysis.RequireSize(_array, frequencyHz);
        Require.That(IsDriven, "m", "every element lies on a zero of this mode; choose another.");
        if (HasModeStrengths)
        {
            return OnSphere(_array.BetaA(frequencyHz), cancellation);
        }

        var spectrum = new ModeAnalysis(_array, frequencyHz, new CoPolarReference(_polarization, []), cancellation).Of([_drives])[0];
        return new ModeRadiation(spectrum[_l, _m], Math.Sqrt(spectrum.TotalPower), spectrum.LeakageDb(spectrum[_l, _m].Power()));
    }

    private ModeRadiation OnSphere(double betaA, CancellationToken cancellation)
    {
        var maxDegree = Math.Max(_l, _array.Element.LastRadiatingDegree(betaA));
        var aliases = _aliases is { } kept && kept.Powers.Length > maxDegree ? kept : _aliases = AliasesUpTo(maxDegree, cancellation);
        var strengths = _array.Element.ModeStrengthsCancellably(betaA, maxDegree, cancellation);
        var leaked = strengths.Zip(aliases.Powers, (strength, power) => strength.Power() * power).Sum();
        var own = aliases.Own * strengths[_l];
        var errorDb = ModeSpectrum.RatioDb(leaked + (own - strengths[_l]).Power(), strengths[_l].Power());
        return new ModeRadiation(own, Math.Sqrt(own.Power() + leaked), errorDb);
    }

    private Aliases AliasesUpTo(int maxDegree, CancellationToken cancellation)
    {
        var driven = ModeAnalysis.DrivenModes(_array, _drives, maxDegree, cancellation);
        var own = driven[HarmonicProjection.IndexOf(_l, _m)];
        driven[HarmonicProjection.IndexOf(_l, _m)] = 0;
        return new Aliases(own, [.. Enumerable.Range(0, maxDegree + 1).Select(l => driven.Skip(l * l).Take((2 * l) + 1).Sum(Units.Power))]);
    }

    /// <summary>What sampling makes of the drive, whatever the frequency: the mode's own coefficient, and the others' power by degree.</summary>
    private sealed record Aliases(Complex Own, double[] Powers);
}
