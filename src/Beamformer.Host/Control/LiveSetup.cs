using Beamformer.Dsp.Fitting;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Control;

/// <summary>The array as it is now: the configuration, with what has been changed while the service ran.</summary>
internal sealed class LiveSetup
{
    private readonly ChangeSignal _changed;
    private readonly Lock _changing = new();
    private volatile ArraySetup _current;
    private volatile FittingStatus? _fitting;

    public LiveSetup(ArraySetup initial, ChangeSignal changed)
    {
        (_current, _changed) = (initial, changed);
        initial.Solver.Fitting += OnFitting;
    }

    public ArraySetup Current => _current;

    /// <summary>Rises when what /array says has changed.</summary>
    public int Revision { get; private set; }

    /// <summary>The factorisation that is under way, if any.</summary>
    public FittingStatus? Fitting => _fitting;

    /// <summary>One change at a time. It stores what it must before it returns, and if it throws, nothing has changed.</summary>
    public void Change(Func<ArraySetup, ArraySetup> change)
    {
        lock (_changing)
        {
            var next = change(_current);
            next.Solver.Fitting += OnFitting;
            _current = next;
            Revision++;
        }

        _changed.Notify();
    }

    private void OnFitting(object? sender, FitProgress progress)
    {
        _fitting = progress.Fraction < 1 ? new FittingStatus(progress.FrequencyHz, progress.Fraction) : null;
        _changed.Notify();
    }
}

internal sealed record FittingStatus(double FrequencyHz, double Fraction);
