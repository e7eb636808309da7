using Beamformer.Hardware.Instruments.Positioning;

namespace Beamformer.Host.Measuring;

/// <summary>A job for an instrument, checked and ready to run.</summary>
internal interface IMeasurement
{
    string Kind { get; }

    int Total { get; }

    /// <summary>Readings that an earlier, interrupted run has taken.</summary>
    int AlreadyDone => 0;

    bool NeedsPhase => false;

    /// <summary>Before anything is keyed, plans the probe's whole path within a positioner's reach, or refuses. Gives warnings.</summary>
    IReadOnlyList<string> FitTo(Reach reach) => [];

    /// <summary>Adds what is known so far, and once it has finished, its results.</summary>
    MeasurementReport Describe(MeasurementReport report);

    Task RunAsync(Bench bench);
}
