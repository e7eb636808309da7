namespace Beamformer.Dsp.Fitting;

/// <summary>How far a factorisation has come.</summary>
/// <param name="FrequencyHz">The frequency that it is for.</param>
/// <param name="Fraction">From 0, and 1 once it has ended.</param>
public readonly record struct FitProgress(double FrequencyHz, double Fraction);

/// <summary>Keeps the factorisations that were used most recently, within a bound on their memory.</summary>
internal sealed class FitCache(AntennaArray array, Action<FitProgress> report)
{
    private const long MaxBytes = 96 << 20;
    private const int MaxEntries = 256;
    private const double ReportStep = 0.05;
    private const int CancellationPollMs = 5;

    private readonly OrderedDictionary<(double FrequencyHz, double BandwidthHz, double Regularisation), FieldFit> _fits = [];

    // One factorisation at a time bounds the memory, and those that are ready stay usable meanwhile.
    private readonly Lock _factorising = new();

    public FieldFit For(double frequencyHz, double bandwidthHz, double regularisation, CancellationToken cancellation)
    {
        if (Touch((frequencyHz, bandwidthHz, regularisation), null) is { } ready)
        {
            return ready;
        }

        while (!_factorising.TryEnter(CancellationPollMs))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        try
        {
            cancellation.ThrowIfCancellationRequested();

            // If the thread before was cancelled, it left nothing, and this one factorises afresh.
            return Touch((frequencyHz, bandwidthHz, regularisation), null)
                ?? Touch((frequencyHz, bandwidthHz, regularisation), Factorise(frequencyHz, bandwidthHz, regularisation, cancellation))!;
        }
        finally
        {
            _factorising.Exit();
        }
    }

    private FieldFit Factorise(double frequencyHz, double bandwidthHz, double regularisation, CancellationToken cancellation)
    {
        var reported = -ReportStep;
        void Report(double fraction)
        {
            if (fraction >= reported + ReportStep)
            {
                reported = fraction;
                report(new FitProgress(frequencyHz, fraction));
            }
        }

        try
        {
            return FieldFit.Create(array, frequencyHz, bandwidthHz, regularisation, Report, cancellation);
        }
        finally
        {
            report(new FitProgress(frequencyHz, 1));
        }
    }

    /// <summary>Makes an entry the newest, whether it is found or given.</summary>
    private FieldFit? Touch((double, double, double) key, FieldFit? fresh)
    {
        lock (_fits)
        {
            if (_fits.Remove(key, out var fit) || (fit = fresh) is not null)
            {
                _fits.Add(key, fit);
            }

            while (_fits.Count > MaxEntries || (_fits.Count > 1 && _fits.Values.Sum(entry => entry.SizeBytes) > MaxBytes))
            {
                _fits.RemoveAt(0);
            }

            return fit;
        }
    }
}
