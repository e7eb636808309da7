namespace Beamformer.Dsp.Fitting;

/// <summary>How far a factorisation has come.</summary>
/// <param name="FrequencyHz">The frequency that it is for.</param>
/// <param name="Fraction">From 0, and 1 once it has ended.</param>
public readonly record struct FitProgress(double FrequencyHz, double Fraction);

/// <summary>Keeps the factorisations that were used most recently, within a bound on their memory.</summary>
internal sealed class FitCache(AntennaArray array, Action<FitProgress> report)
{
    private const double ReportStep = 0.05;

    private readonly BoundedCache<(double FrequencyHz, double BandwidthHz, double Regularisation), FieldFit> _fits = new(
        maxBytes: 96 << 20,
        fit => fit.SizeBytes
    );

    public FieldFit For(double frequencyHz, double bandwidthHz, double regularisation, CancellationToken cancellation) =>
        _fits.Get(
            (frequencyHz, bandwidthHz, regularisation),
            () => Factorise(frequencyHz, bandwidthHz, regularisation, cancellation),
            cancellation
        );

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
}
