using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Instruments.Positioning;
using static System.FormattableString;

namespace Beamformer.Host.Measuring;

/// <summary>Deepens the null of the beam in frame <paramref name="sequence"/> at a probe, and leaves the result on.</summary>
internal sealed class NullMeasurement(NullRequest request, NullTuner tuner, BeamSolution beam, long sequence, bool canMoveProbe)
    : IMeasurement
{
    private const double NotableLossDb = 3;

    private readonly HashSet<Complex> _values = [];
    private volatile NullTuning? _tuning;

    public string Kind => "null";

    public int Total { get; private set; }

    public long? BuildsOnSequence => sequence;

    public bool MayStrayIntoZones { get; init; }

    /// <summary>Set if the tuner starts from other codes than the beam's.</summary>
    public string? HeadroomWarning { get; init; }

    public KeptBeam? Kept => _tuning is { } tuning ? new KeptBeam(tuning.IsImproved ? tuning.Beam : beam, JournalNote(tuning)) : null;

    public void FitToInstrument(bool measuresPhase) =>
        Total = InvalidInputException.Within("null", () => NullTuner.CheckedBudget(request.Budget, measuresPhase));

    public IReadOnlyList<string> FitTo(Reach reach)
    {
        reach.RequireReached(request.Probe, "null.probe");
        return [];
    }

    // The result counts only once it is latched, which a late "safe" prevents.
    public MeasurementReport Describe(MeasurementReport report) =>
        report.Outcome == MeasurementOutcome.Finished && _tuning is { } tuning
            ? report with
            {
                Done = tuning.Readings,
                Total = tuning.Readings,
                Null = ReportOf(tuning),
                Warnings = LossesOf(tuning).Concat(report.Warnings ?? []).ToArray() is [_, ..] warnings ? warnings : null,
            }
            : report;

    public async Task RunAsync(Bench bench)
    {
        if (canMoveProbe)
        {
            // A table that turns the array would sweep the beam round the room.
            await bench.RestAsync();
        }

        await bench.PlaceProbeAsync(request.Probe, beam.Command.Polarization);
        try
        {
            _tuning = await tuner.TuneAsync(codes => ReadAsync(bench, codes), bench.MeasuresPhase, Total);
        }
        catch (InvalidInputException error) when (error.Obstacle?.Zone is not null)
        {
            throw new InvalidInputException("", $"Tuning has to nudge the beam. {error.Problem} {ZonePermission.Cure}");
        }
        catch (InvalidInputException) when (_values.Count == 1)
        {
            throw VariationCheck.Refusal();
        }
    }

    private static double Rounded(double levelDb) => Math.Round(levelDb, 2);

    private IEnumerable<string> LossesOf(NullTuning tuning)
    {
        if (tuning.IsImproved && HeadroomWarning is not null)
        {
            yield return HeadroomWarning;
        }

        foreach (var (index, cost) in tuning.Nulls.Index())
        {
            if (cost.AfterDb - cost.BeforeDb is var lossDb and >= NotableLossDb)
            {
                yield return Invariant($"Expect null {index + 1} to be {lossDb:0} dB shallower in the far field than before tuning. ")
                    + "Steering again undoes the tuning.";
            }
        }
    }

    /// <summary>The tuner judges the variation itself, on its large nudges: in the null, a meter at its floor rightly repeats itself.</summary>
    private async Task<Complex> ReadAsync(Bench bench, ChannelCodes[] codes)
    {
        var reading = await bench.ReadAsync(beam.WithCodes([.. codes]));
        _values.Add(reading);
        return reading;
    }

    private string JournalNote(NullTuning tuning)
    {
        var place = Invariant($"the probe at {request.Probe.ThetaDeg:0.##},{request.Probe.PhiDeg:0.##}");
        return tuning.IsImproved
            ? Invariant($"tuned at {place} from {tuning.BeforeDb:0.0} to {tuning.AfterDb:0.0} dB")
            : Invariant($"left as it was, with {tuning.BeforeDb:0.0} dB at {place}");
    }

    private NullReport ReportOf(NullTuning tuning) =>
        new()
        {
            Probe = request.Probe,
            Improved = tuning.IsImproved,
            BeforeDb = Rounded(tuning.BeforeDb),
            AfterDb = Rounded(tuning.AfterDb),
            FloorDb = tuning.FloorDb is { } floorDb ? Rounded(floorDb) : null,
            AtFloor = tuning.IsAtFloor,
            Readings = tuning.Readings,
            Budget = Total,
            FarFieldDb = Rounded(tuning.FarFieldDb),
            GainChangeDb = Rounded(tuning.GainChangeDb),
            Nulls =
            [
                .. tuning.Nulls.Select(cost => new NullCost(
                    Rounded(cost.BeforeDb),
                    Rounded(cost.AfterDb),
                    Rounded(cost.ModelBeforeDb),
                    Rounded(cost.ModelAfterDb)
                )),
            ],
            Note = request.Probe.DistanceM is null
                ? Invariant(
                    $"Tuning cancels the room's echoes and any leakage too. Without them, the model predicts {tuning.FarFieldDb:0.0} dB that way."
                )
                : Invariant(
                    $"A null at a near probe is not a far-field null. In the far field that way, the model predicts {tuning.FarFieldDb:0.0} dB."
                ),
        };
}
