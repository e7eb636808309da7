using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Instruments.Positioning;

namespace Beamformer.Host.Measuring;

/// <summary>A beam that a measurement leaves on, and what the journal should add about it.</summary>
internal sealed record KeptBeam(BeamSolution Beam, string Note);

/// <summary>A job for an instrument, checked and ready to run.</summary>
internal interface IMeasurement
{
    string Kind { get; }

    int Total { get; }

    /// <summary>Readings that an earlier, interrupted run has taken.</summary>
    int AlreadyDone => 0;

    bool NeedsPhase => false;

    /// <summary>The paths on which its frames are no beams and go everywhere, so that a keep-out zone there calls for the permission.</summary>
    IEnumerable<SignalPath> UnshapedPaths => [];

    /// <summary>Whether some of its trial frames may break a keep-out zone, and with the permission are let through.</summary>
    bool MayStrayIntoZones => false;

    /// <summary>The frame that it was planned from, which must still be latched when it starts.</summary>
    long? BuildsOnSequence => null;

    /// <summary>Once it has run, what stays on. With none, the array ends safe.</summary>
    KeptBeam? Kept => null;

    /// <summary>Before anything is keyed, plans for this kind of instrument, or refuses.</summary>
    void FitToInstrument(bool measuresPhase) { }

    /// <summary>Before anything is keyed, plans the probe's whole path within a positioner's reach, or refuses. Gives warnings.</summary>
    IReadOnlyList<string> FitTo(Reach reach) => [];

    /// <summary>Adds what is known so far, and once it has finished, its results.</summary>
    MeasurementReport Describe(MeasurementReport report);

    Task RunAsync(Bench bench);
}
