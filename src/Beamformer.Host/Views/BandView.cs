using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Views;

internal sealed record BandCurve(
    string Compensation,
    bool Retuned,
    double?[] LevelDb,
    double?[] PhaseDeg,
    double?[] BeamwidthDeg,
    double?[] GroupDelayNs,
    double?[] DirectivityDbi
);

/// <summary>Huang and Tan's claim, worked out from the codes: what each compensation does to a beam across the band.</summary>
internal sealed record BandView(
    long Sequence,
    double FrequencyHz,
    double[] FrequenciesHz,
    IReadOnlyList<BandCurve> Curves,
    IReadOnlyList<BandCurve> Latched,
    bool[] IsMain,
    IReadOnlyList<string> Notes
)
{
    public static BandView Of(long sequence, BeamSolution solution, BeamSolver solver, FrequencyBand band, CancellationToken cancellation)
    {
        var sweep = new BandSweep(solution, solver, band, cancellation);
        return new BandView(
            sequence,
            solution.Command.FrequencyHz,
            sweep.Frequencies.AllHz,
            [.. sweep.Comparisons()],
            sweep.Latched(),
            Array.ConvertAll(sweep.Frequencies.AllHz, sweep.Frequencies.IsMain),
            [.. sweep.Notes()]
        );
    }
}
