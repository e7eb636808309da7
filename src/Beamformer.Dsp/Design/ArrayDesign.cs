namespace Beamformer.Dsp.Design;

/// <summary>A geodesic sphere or dome of raised-cosine elements that meets a wish.</summary>
public sealed class ArrayDesign
{
    private readonly Candidate _candidate;

    internal ArrayDesign(DesignWish wish, Candidate candidate, double worstDirectivityDbi, Candidate ruleOfThumb)
    {
        _candidate = candidate;
        Wish = wish;
        WorstDirectivityDbi = Math.Round(worstDirectivityDbi, 3);
        RuleOfThumbElements = ruleOfThumb.Count;
        Spacing = ElementSpacing.Of(ToArray().PositionsM, wish.Band, CancellationToken.None)!;
    }

    /// <summary>What was asked for.</summary>
    public DesignWish Wish { get; }

    /// <summary>The number of elements.</summary>
    public int Elements => _candidate.Count;

    /// <summary>v, where the whole sphere has 10v² + 2 elements.</summary>
    public int Subdivisions => _candidate.Subdivisions;

    /// <summary>The sphere's radius.</summary>
    public double RadiusM => _candidate.RadiusM;

    /// <summary>Where a dome ends. Null for a whole sphere.</summary>
    public double? MaxThetaDeg => _candidate.MaxThetaDeg;

    /// <summary>The least that the default beam's codes gave, at the aims and frequencies that were tried.</summary>
    public double WorstDirectivityDbi { get; }

    /// <summary>The size of the whole sphere that the closed-form rule gives.</summary>
    public int RuleOfThumbElements { get; }

    /// <summary>How far apart neighbours are.</summary>
    public ElementSpacing Spacing { get; }

    /// <summary>The antennas, with the wish's band.</summary>
    public AntennaArray ToArray() => _candidate.ToArray(Wish.Band);
}
