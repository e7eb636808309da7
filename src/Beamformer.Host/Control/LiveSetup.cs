using Beamformer.Dsp.Fitting;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Control;

/// <summary>The array as it is now: the configuration, with what has been changed while the service ran.</summary>
internal sealed class LiveSetup
{
    private readonly ChangeSignal _changed;
    private volatile ArraySetup _current;
    private volatile FittingStatus? _fitting;

    public LiveSetup(UnitState stored, ChangeSignal changed)
        : this(stored.Restored, changed) { }

    public LiveSetup(ArraySetup setup, ChangeSignal changed)
    {
        _changed = changed;
        _current = setup;
        Follow(_current.Solver);
    }

    public ArraySetup Current => _current;

    /// <summary>Rises when what /array says has changed.</summary>
    public int Revision { get; private set; }

    /// <summary>The factorisation that is under way, if any.</summary>
    public FittingStatus? Fitting => _fitting;

    /// <summary>For the latch alone, so that the setup never changes between a job's check and its frame.</summary>
    public void Publish(ArraySetup next)
    {
        Follow(next.Solver);
        _current = next;
        Revision++;
    }

    /// <summary>A solver may outlive a change of the other path's calibration, and must still report only once.</summary>
    private void Follow(BeamSolver solver)
    {
        foreach (var each in Enum.GetValues<SignalPath>().Select(solver.For))
        {
            each.Fitting -= OnFitting;
            each.Fitting += OnFitting;
        }
    }

    private void OnFitting(object? sender, FitProgress progress)
    {
        _fitting = progress.Fraction < 1 ? new FittingStatus(progress.FrequencyHz, progress.Fraction) : null;
        _changed.Notify();
    }
}

internal sealed record FittingStatus(double FrequencyHz, double Fraction);
