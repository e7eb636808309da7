using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Design;

/// <summary>Which beam to assess, over what sky, and under which errors. Every setting has a default.</summary>
public sealed record AssessmentSettings
{
    private const int MaxTrials = 10_000;
    private const int MaxFrequencies = 101;

    /// <summary>A beam for the middle of the array's band. By default, the default pencil.</summary>
    public Beam? Beam { get; init; }

    /// <summary>A whole command, with its own frequency, in place of <see cref="Beam"/>.</summary>
    public BeamCommand? Command { get; init; }

    /// <summary>The lowest elevation that counts. By default −90°, or the horizon for an array with no element that faces down.</summary>
    public double? MinElevationDeg { get; init; }

    /// <summary>The map's step, from 2° to 90°. By default 10°, or more for a large array.</summary>
    public double? StepDeg { get; init; }

    /// <summary>How many frequencies sample the band, up to 101. By default 5 to 13.</summary>
    public int? Frequencies { get; init; }

    /// <summary>The standard deviation of each channel's phase error.</summary>
    public double PhaseErrorDeg { get; init; } = 5;

    /// <summary>The standard deviation of each channel's gain error.</summary>
    public double GainErrorDb { get; init; } = 0.5;

    /// <summary>Each element's chance of being dead, unknown to the solver.</summary>
    public double DeadPercent { get; init; } = 2;

    /// <summary>The highest sidelobe that passes. By default 3 dB over that of the codes, rounded up.</summary>
    public double? SidelobeLimitDb { get; init; }

    /// <summary>The most directivity that an array may lose and pass.</summary>
    public double LossLimitDb { get; init; } = 1;

    /// <summary>How many arrays are drawn, from 10 to 10,000. By default 1000, or fewer of a large array.</summary>
    public int? Trials { get; init; }

    /// <summary>Chooses the errors.</summary>
    public int Seed { get; init; } = 1;

    internal void Validate()
    {
        Require.That(Beam is null || Command is null, "beam", "this cannot be combined with a command; give one of the two.");
        Require.InRange(MinElevationDeg ?? 0, -90, 90, "minElevationDeg");
        Require.InRange(StepDeg ?? 10, 2, 90, "stepDeg");
        Require.InRange(Frequencies ?? 1, 1, MaxFrequencies, "frequencies");
        Require.InRange(PhaseErrorDeg, 0, 90, "phaseErrorDeg");
        Require.InRange(GainErrorDb, 0, 10, "gainErrorDb");
        Require.InRange(DeadPercent, 0, 50, "deadPercent");
        Require.InRange(SidelobeLimitDb ?? 0, -120, 0, "sidelobeLimitDb");
        Require.InRange(LossLimitDb, 0, 100, "lossLimitDb");
        Require.InRange(Trials ?? MaxTrials, 10, MaxTrials, "trials");
    }
}
