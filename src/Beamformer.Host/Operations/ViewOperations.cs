using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Locating;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;
using Beamformer.Host.Views;

namespace Beamformer.Host.Operations;

/// <summary>What takes solving to describe: the present beam, the emulated chips' field, and the sources in a recording.</summary>
internal sealed class ViewOperations(ArrayController controller, LiveSetup live, SolverQueue queue)
{
    private volatile BeamFields? _lastFields;

    public Task<PatternView> PatternAsync(Caller caller) =>
        OfLiveBeamAsync(caller, (snapshot, beam, _) => PatternView.Of(snapshot.Hardware.Sequence, beam));

    public Task<PhaseView> PhaseAsync(Caller caller, bool withEmulated) =>
        OfLiveFieldsAsync(caller, (fields, _) => PhaseView.Of(fields, withEmulated));

    public Task<FieldPoint> FieldAtAsync(Caller caller, FieldSource source, Direction direction) =>
        OfLiveFieldsAsync(caller, (fields, _) => FieldPoint.Of(fields.Of(source), direction));

    public Task<string> FieldCsvAsync(Caller caller, FieldSource source, FieldTable table) =>
        OfLiveFieldsAsync(caller, (fields, cancellation) =>
        {
            using var csv = new StringWriter();
            FieldTables.Write(csv, table, fields.Of(source), () => fields.Peak, cancellation);
            return csv.ToString();
        });

    public Task<BandView> BandAsync(Caller caller) =>
        OfLiveBeamAsync(caller, (snapshot, beam, cancellation) =>
            BandView.Of(snapshot.Hardware.Sequence, beam, snapshot.Setup.Solver, snapshot.Setup.File.Band, cancellation)
        );

    public Task<string> WeightsCsvAsync(Caller caller) => OfLiveBeamAsync(caller, (_, beam, _) =>
        {
            using var csv = new StringWriter();
            WeightsTable.Write(csv, beam);
            return csv.ToString();
        });

    /// <summary>Describes the latched beam, or if there is none, the one that <paramref name="otherwise"/> would give.</summary>
    public Task<T> DescribeAsync<T>(Caller caller, BeamCommand otherwise, Func<BeamSolution, T> describe)
    {
        var snapshot = controller.Snapshot;
        return queue.RunForAsync(caller, Lane.Analysis, cancellation =>
            describe(
                snapshot.SolveBeam(cancellation)
                    ?? snapshot.Setup.Solver.SolveCancellably(snapshot.Setup.WithStandingNulls(otherwise), cancellation)
            )
        );
    }

    /// <summary><paramref name="encode"/> runs in the queue too, since a large frame takes a while to write.</summary>
    public Task<T> DrawAsync<T>(ArraySnapshot snapshot, Func<FrameView, T> encode) =>
        queue.RunAsync(Lane.Drawing, cancellation => encode(FrameView.Of(snapshot, cancellation)), CancellationToken.None);

    public ChannelCodes[] SimulatedCodes() => RequireSimulator().Codes();

    public SimulationView Simulation()
    {
        var settings = RequireSimulator().Settings;
        return new SimulationView(settings.Realism, settings.Seed);
    }

    public Task<SimulatedFigures> SimulatedFiguresAsync(Caller caller)
    {
        var simulator = RequireWholeSimulator();
        return OfLiveBeamAsync(caller, (_, beam, _) => new SimulatedBeam(simulator, beam).Figures());
    }

    public Task<SimulatedPatternView> SimulatedPatternAsync(Caller caller)
    {
        var simulator = RequireWholeSimulator();
        return OfLiveBeamAsync(caller, (snapshot, beam, _) => new SimulatedBeam(simulator, beam).Pattern(snapshot.Hardware.Sequence));
    }

    public Task<LocateReport> LocateAsync(Caller caller, Func<SigMfRecording> open, LocateOptions options) =>
        queue.RunForAsync(caller, Lane.Analysis, cancellation =>
        {
            var array = live.Current.ReceivingArray;
            var result = SourceLocator.Locate(array, open(), options, cancellation);
            return LocateReport.Of(result, array.Mounting) with { Map = ExactGridOf(result.Map) };
        });

    private static GridView ExactGridOf(SphereMap map)
    {
        var top = map.Values.Max();
        return LocateReport.GridOf(map) with
        {
            ExactDb = Array.ConvertAll(map.Values, value => Math.Round(Units.FlooredDb(value > 0 ? Math.Sqrt(value / top) : 0), 3) + 0.0),
        };
    }

    private static ConflictException NoBeam(ArraySnapshot snapshot) =>
        new(snapshot.IsAllBlanked ? $"No beam is on. {snapshot.BeamWarnings[0]}" : "No beam is latched; set one first.");

    private Simulator RequireSimulator() =>
        controller.Simulator
        ?? throw new NotFoundException("This array is real. Start the service with --simulate to put emulated chips behind its links.");

    private Simulator RequireWholeSimulator() =>
        RequireSimulator() is { IsWhole: true } simulator
            ? simulator
            : throw new NotFoundException("Only part of this array is simulated.");

    private Task<T> OfLiveFieldsAsync<T>(Caller caller, Func<BeamFields, CancellationToken, T> describe) =>
        OfLiveBeamAsync(caller, (snapshot, beam, cancellation) =>
        {
            var fields = _lastFields;
            if (fields?.Beam != beam || fields.Sequence != snapshot.Hardware.Sequence)
            {
                fields = new BeamFields(snapshot.Hardware.Sequence, beam, RequireWholeSimulator);
                _lastFields = fields;
            }

            return describe(fields, cancellation);
        });

    public async Task<T> OfLiveBeamAsync<T>(Caller caller, Func<ArraySnapshot, BeamSolution, CancellationToken, T> describe)
    {
        try
        {
            return await queue.RunUntilSafeAsync(caller, Lane.Analysis, cancellation =>
            {
                var snapshot = controller.Snapshot;
                return describe(snapshot, snapshot.SolveBeam(cancellation) ?? throw NoBeam(snapshot), cancellation);
            });
        }
        catch (ConflictException) when (caller.IsVoid)
        {
            throw new ConflictException("The array has been made safe, so that beam is no longer latched.");
        }
    }
}
