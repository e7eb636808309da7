using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using static System.FormattableString;

namespace Beamformer.Dsp.Modes;

/// <summary>One mode against a/λ: on continuous spheres (Huang and Tan's Fig. 3), and on the array (their Fig. 4).</summary>
internal sealed class ModeSweep
{
    // The paper's range, and for a large array a little more than its band.
    private const double LeastRangeWavelengths = 4;
    private const double RangeOverBand = 1.25;

    // Mode strengths ripple with a period of half a wavelength.
    private const int StepsPerWavelength = 50;
    private const int MostSteps = 1500;

    // A few seconds' worth of one model element's field in one direction. An imported or learnt one costs about this many of those.
    private const double SumBudget = 2e8;
    private const double PatternCost = 40;
    private const int MostSummedPoints = 100;

    private readonly AntennaArray _array;
    private readonly FrequencyBand _band;
    private readonly List<string> _notes = [];

    public ModeSweep(AntennaArray array, FrequencyBand band, int l, int m, CancellationToken cancellation)
    {
        _array = array;
        _band = band;
        var mode = new DrivenMode(array, l, m);
        RadiiWavelengths = Radii();
        Isotropic = Continuous(ElementPattern.Isotropic);
        RaisedCosine = Continuous(ElementPattern.RaisedCosine);
        var radii = mode.IsDriven ? OwnRadii(mode) : [];
        if (!mode.IsDriven)
        {
            _notes.Add("Every element lies on a zero of this mode, so the array cannot be driven with it.");
        }

        if (radii.Length > 0 && array.IsPolarised)
        {
            mode = InBestPolarization(l, m, FrequencyAt(radii[0]), cancellation);
        }

        // From the top down, so that a sphere's aliases are worked out once.
        foreach (var radius in radii.OrderDescending().Cancellable(cancellation))
        {
            Own[radius] = OnCommonScale(mode.AtCancellably(FrequencyAt(radius), cancellation), radius);
        }

        AddNotes(mode);

        double[] Continuous(ElementPattern element) =>
            [.. RadiiWavelengths.Cancellable(cancellation).Select(radius => element.ModeStrengths(Math.Tau * radius, l)[l].Magnitude)];
    }

    /// <summary>Rising. The band's ends are among them.</summary>
    public double[] RadiiWavelengths { get; }

    /// <summary>|b_l| at each radius.</summary>
    public double[] Isotropic { get; }

    /// <summary>|b_l| at each radius.</summary>
    public double[] RaisedCosine { get; }

    /// <summary>The array's own figures, at those of the radii for which they were worked out.</summary>
    public Dictionary<double, ModeRadiation> Own { get; } = [];

    /// <summary>What does not apply to this array, or means something else on it.</summary>
    public IReadOnlyList<string> Notes => _notes;

    private double BandBottom => _array.RadiusWavelengths(_band.MinHz);

    private double BandTop => _array.RadiusWavelengths(_band.MaxHz);

    private bool IsKnownOnlyInBand => _array.Imported is not null || _array.Learnt is not null || _array.IsCoupled;

    private double FrequencyAt(double radiusWavelengths)
    {
        var frequencyHz = radiusWavelengths * Units.SpeedOfLightMPerS / _array.RadiusM;

        // Rounding must not carry a band's end outside the patterns' frequencies.
        return IsKnownOnlyInBand ? Math.Clamp(frequencyHz, _band.MinHz, _band.MaxHz) : frequencyHz;
    }

    private double[] Radii()
    {
        var steps = (int)Math.Ceiling(StepsPerWavelength * Math.Max(LeastRangeWavelengths, RangeOverBand * BandTop));
        var stride = 1 + (steps / MostSteps);
        var even = Enumerable.Range(1, steps / stride).Select(step => (double)step * stride / StepsPerWavelength);
        return [.. even.Union([BandBottom, BandTop]).Order()];
    }

    private double[] OwnRadii(DrivenMode mode)
    {
        var known = Array.FindAll(RadiiWavelengths, radius => !IsKnownOnlyInBand || IsInBand(radius));
        var radii = Array.FindAll(known, radius => radius < Limits.MaxPatternRadiusWavelengths);
        if (radii.Length < known.Length)
        {
            _notes.Add(Invariant($"The array's own curves stop at a radius of {Limits.MaxPatternRadiusWavelengths} wavelengths."));
        }

        return mode.HasModeStrengths || radii.Length == 0 ? radii : Affordable(radii);
    }

    /// <summary>Without mode strengths, each point is a sum over the elements in every direction.</summary>
    private double[] Affordable(double[] radii)
    {
        double SumsAt(double radius) =>
            2 * Math.Pow(ModeAnalysis.SummedDegree(Math.Tau * radius), 2) * _array.Count * (_array.HasModelElements ? 1 : PatternCost);

        var stride = (int)Math.Ceiling(Math.Max(radii.Sum(SumsAt) / SumBudget, (double)radii.Length / MostSummedPoints));
        double[] chosen = [.. radii.Where((radius, index) => index % stride == stride - 1 || radius == BandBottom || radius == BandTop)];
        if (chosen.Length < Math.Min(radii.Length, MostSummedPoints / 2))
        {
            _notes.Add($"This array is slow to sum, so its own curves have only {chosen.Length} points, and may miss narrow dips.");
        }

        return chosen;
    }

    private bool IsInBand(double radius) => radius >= BandBottom && radius <= BandTop;

    private DrivenMode InBestPolarization(int l, int m, double frequencyHz, CancellationToken cancellation)
    {
        var best = PolarizationChoice.Spherical.MaxBy(polarization =>
            new DrivenMode(_array, l, m, polarization).AtCancellably(frequencyHz, cancellation).Strength.Magnitude
        );
        _notes.Add(
            $"The elements are polarised. The mode is taken in the polarisation that carries most of it, {JsonFormat.NameOf(best)}; "
                + "the other counts as error."
        );
        return new DrivenMode(_array, l, m, best);
    }

    /// <summary>Imported fields come in any unit.</summary>
    private ModeRadiation OnCommonScale(ModeRadiation radiation, double radius)
    {
        var unit = _array.Imported is null ? 1 : new ArrayResponse(_array, FrequencyAt(radius), Polarization.Theta).ElementPeak();
        return unit > 0 ? radiation with { Strength = radiation.Strength / unit, Amplitude = radiation.Amplitude / unit } : radiation;
    }

    private void AddNotes(DrivenMode mode)
    {
        if (IsKnownOnlyInBand)
        {
            _notes.Add("Patterns, coupling and calibrations hold only in the band, so the array's own curves cover only that.");
        }

        if (_array.Imported is not null)
        {
            _notes.Add("Imported patterns are scaled so that an element's peak field is about 1.");
        }

        if (!mode.HasModeStrengths)
        {
            _notes.Add(
                "No continuous sphere matches this array: a is the distance to its farthest element, "
                    + "and the error is the power outside the mode over the power in it."
            );
        }

        if (!_array.IsGeodesic || !_array.Unused.IsEmpty)
        {
            _notes.Add(
                "This is not the paper's whole, even sphere, so the error is more than sampling: gaps and unlike elements add to it. "
                    + "Beams with exact compensation are fitted, and do better; their spectrum shows by how much."
            );
        }
    }
}
