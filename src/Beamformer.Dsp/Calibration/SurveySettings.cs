using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Calibration;

/// <summary>One direction of a survey, in the array's frame.</summary>
/// <param name="ThetaDeg">From +z.</param>
/// <param name="PhiDeg">From +x towards +y.</param>
/// <param name="Polarization">The probe's, in the room's axes.</param>
/// <param name="TurnDeg">
/// The room's two axes across the line to the probe are θ̂ and φ̂, turned by this from θ̂ towards φ̂. The probe's polarisation, its
/// misplacement and the room's echoes are fixed in those axes.
/// </param>
public sealed record SurveyPlacing(double ThetaDeg, double PhiDeg, Polarization Polarization = Polarization.Theta, double TurnDeg = 0)
{
    internal Direction Direction => Direction.FromAngles(ThetaDeg, PhiDeg);
}

/// <summary>What a survey measures.</summary>
public sealed record SurveySettings
{
    /// <summary>Up to 64, rising. The step must be under 1/(2τ), where τ is the largest difference between the channels' delays.</summary>
    public required IReadOnlyList<double> FrequenciesHz { get; init; }

    /// <summary>From the array's origin to the probe.</summary>
    public required double DistanceM { get; init; }

    /// <summary>In the order in which they are measured. <see cref="SurveyPlan.Design"/> chooses them.</summary>
    public IReadOnlyList<SurveyPlacing> Placings { get; init; } = [];

    /// <summary>The readings of random codes, which show the chips' states, at each placing and frequency.</summary>
    public int ChipReadings { get; init; }

    /// <summary>The least attenuation state that is used, for a receiver or an amplifier that full drive would compress.</summary>
    public int AttenuationCode { get; init; }

    /// <summary>The path that is measured.</summary>
    public SignalPath Path { get; init; }

    /// <summary>Elements that stay at their highest attenuation throughout.</summary>
    public IReadOnlyList<int> Disabled { get; init; } = [];
}

/// <summary>What a survey is designed within.</summary>
public sealed record SurveyLimits
{
    /// <summary>The most readings, all counted. By default, enough for 50 directions at each frequency and polarisation.</summary>
    public int? Budget { get; init; }

    /// <summary>The most directions for each polarisation, as when each is set by hand. The budget then goes to the chips.</summary>
    public int? Directions { get; init; }

    /// <summary>The probe's, one after another. More than one needs imported element patterns.</summary>
    public IReadOnlyList<Polarization> Polarizations { get; init; } = [Polarization.Theta];

    /// <summary>Gives the placing that is nearest to a direction and can be reached. By default, any whole degree can.</summary>
    public Func<Direction, SurveyPlacing>? Nearest { get; init; }
}
