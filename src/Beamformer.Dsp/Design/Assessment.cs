using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Design;

/// <summary>What an array will do, predicted from its codes. Directivities are in dBi, and other levels in dB under the peak.</summary>
public sealed class Assessment
{
    internal Assessment(BeamCommand command, SkyCoverage coverage)
    {
        Command = command;
        Coverage = coverage;
    }

    /// <summary>The number of elements that are in use.</summary>
    public int Elements { get; internal init; }

    /// <summary>The distance from the origin to the farthest element.</summary>
    public double RadiusM { get; internal init; }

    /// <summary>The first beam's worst directivity over the sky and the band.</summary>
    public SkyCoverage Coverage { get; }

    /// <summary>How far apart the elements in use are. Null for a lone one.</summary>
    public ElementSpacing? Spacing { get; internal init; }

    /// <summary>The command, with its aim, orders and polarisation filled in, that the bits and the yields are for.</summary>
    public BeamCommand Command { get; }

    /// <summary>What the array's own parts cost.</summary>
    public BitCost OwnParts { get; internal init; } = new();

    /// <summary>What unquantised weights give.</summary>
    public BitCost Unquantised { get; internal init; } = new();

    /// <summary>What ideal phase shifters of each size would cost, with exact amplitudes.</summary>
    public IReadOnlyList<BitCost> PhaseBits { get; internal init; } = [];

    /// <summary>What ideal attenuators of each size, spanning 32 dB, would cost with exact phases.</summary>
    public IReadOnlyList<BitCost> AttenuatorBits { get; internal init; } = [];

    /// <summary>How many arrays were drawn for each yield.</summary>
    public int Trials { get; internal init; }

    /// <summary>The highest sidelobe that passes. Null if the beam has no sidelobe, and none was given.</summary>
    public double? SidelobeLimitDb { get; internal init; }

    /// <summary>With phase and gain errors alone, and then, unless none are asked for, with dead elements too.</summary>
    public IReadOnlyList<YieldEstimate> Yields { get; internal init; } = [];

    /// <summary>The solver's warnings about the command, and whatever could not be assessed.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}

/// <summary>The directivity of a beam that is steered over the sky, and solved afresh at each frequency.</summary>
public sealed class SkyCoverage
{
    internal SkyCoverage() { }

    /// <summary>The lowest elevation that counts.</summary>
    public double MinElevationDeg { get; internal init; }

    /// <summary>The least of all.</summary>
    public double WorstDbi { get; internal init; }

    /// <summary>The frequency of the least.</summary>
    public double WorstFrequencyHz { get; internal init; }

    /// <summary>θ of the aim that gave the least.</summary>
    public double WorstThetaDeg { get; internal init; }

    /// <summary>φ of the aim that gave the least.</summary>
    public double WorstPhiDeg { get; internal init; }

    /// <summary>The map's step in both angles.</summary>
    public double StepDeg { get; internal init; }

    /// <summary>The least over the band, in rows from θ = 0° to 180° and columns from φ = 0°. Null outside the sky.</summary>
    public IReadOnlyList<IReadOnlyList<double?>> MapDbi { get; internal init; } = [];

    /// <summary>The frequencies that were tried.</summary>
    public IReadOnlyList<double> FrequenciesHz { get; internal init; } = [];

    /// <summary>The least over the sky at each frequency.</summary>
    public IReadOnlyList<double> WorstByFrequencyDbi { get; internal init; } = [];

    /// <summary>The most over the sky at each frequency.</summary>
    public IReadOnlyList<double> BestByFrequencyDbi { get; internal init; } = [];
}

/// <summary>A beam's figures with its weights rounded in one way.</summary>
public sealed class BitCost
{
    internal BitCost() { }

    /// <summary>The size of the ideal part. Null for the array's own parts, and for unquantised weights.</summary>
    public int? Bits { get; internal init; }

    /// <summary>Towards the peak of the codes' beam.</summary>
    public double DirectivityDbi { get; internal init; }

    /// <summary>The directivity that is lost against unquantised weights.</summary>
    public double LossDb { get; internal init; }

    /// <summary>The highest level outside the main lobe. Null if the beam has no sidelobe.</summary>
    public double? SidelobeDb { get; internal init; }
}

/// <summary>What became of many arrays, each with errors of its own.</summary>
public sealed class YieldEstimate
{
    internal YieldEstimate() { }

    /// <summary>The standard deviation of the phase errors.</summary>
    public double PhaseErrorDeg { get; internal init; }

    /// <summary>The standard deviation of the gain errors.</summary>
    public double GainErrorDb { get; internal init; }

    /// <summary>Each element's chance of being dead.</summary>
    public double DeadPercent { get; internal init; }

    /// <summary>The share of arrays that kept within both the sidelobe limit and the loss limit.</summary>
    public double YieldPercent { get; internal init; }

    /// <summary>The standard error of that share, from the number of trials.</summary>
    public double StandardErrorPercent { get; internal init; }

    /// <summary>The median loss of directivity against the codes without errors.</summary>
    public double LossDb { get; internal init; }

    /// <summary>The loss that nine in ten keep under.</summary>
    public double LossP90Db { get; internal init; }

    /// <summary>The highest sidelobe that 0, 1, … 100 % of the arrays keep under. Empty if the beam has no sidelobe.</summary>
    public IReadOnlyList<double> SidelobePercentilesDb { get; internal init; } = [];

    /// <summary>The command's nulls, or if it has none, one that was tried beside the beam.</summary>
    public IReadOnlyList<NullEstimate> Nulls { get; internal init; } = [];
}

/// <summary>How deep a null is likely to be.</summary>
public sealed class NullEstimate
{
    internal NullEstimate() { }

    /// <summary>θ of the null.</summary>
    public double ThetaDeg { get; internal init; }

    /// <summary>φ of the null.</summary>
    public double PhiDeg { get; internal init; }

    /// <summary>What the codes allow, with no errors.</summary>
    public double ModelDepthDb { get; internal init; }

    /// <summary>The median.</summary>
    public double DepthDb { get; internal init; }

    /// <summary>What nine in ten reach.</summary>
    public double DepthP90Db { get; internal init; }
}
