using System.Security.Cryptography;
using System.Text;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Instruments;
using Beamformer.Hardware.Instruments.Positioning;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Measuring;

/// <summary>One probe position's readings, each saved as it arrives.</summary>
internal sealed class CalibrationMeasurement : IMeasurement
{
    private readonly ReadingsStore _store;
    private readonly CalibrationPlan _plan;
    private readonly ReadingsFile _file;

    private CalibrationMeasurement(ReadingsStore store, CalibrationPlan plan, ReadingsFile file)
    {
        _store = store;
        _plan = plan;
        _file = file;
        AlreadyDone = file.Readings.Count;
    }

    public string Kind => "calibration";

    public int Total => _plan.Count;

    public int AlreadyDone { get; }

    public string Id => _file.Header.Id;

    /// <summary>Whether it has begun, so that its readings can be asked for.</summary>
    public bool HasFile { get; private set; }

    public ProbePosition Probe => _plan.Settings.Probe;

    public bool NeedsPhase => _plan.Settings.Method != CalibrationMethod.PowerOnly;

    public IEnumerable<SignalPath> UnshapedPaths => [_plan.Settings.Path];

    public static CalibrationMeasurement Start(ReadingsStore store, BeamSolver solver, CalibrationSettings settings, DateTimeOffset now)
    {
        var plan = new CalibrationPlan(solver, settings with { Disabled = [.. solver.Array.Disabled.Union(settings.Disabled)] });
        var id = $"{now.UtcDateTime:yyyyMMdd-HHmmss-fff}-{RandomNumberGenerator.GetHexString(4, lowercase: true)}";
        return new(
            store,
            plan,
            new ReadingsFile(
                new ReadingsHeader(ReadingsFile.Version, id, store.ArrayId, StateDirectory.TextOf(now), "", plan.Count, plan.Settings),
                []
            )
        );
    }

    /// <summary>The service may have gone on after a client stopped listening, so the longer of the two copies counts.</summary>
    public static CalibrationMeasurement Resume(ReadingsStore store, BeamSolver solver, ResumeRequest request)
    {
        Require.That(request.Id is null != request.Readings is null, "", "give either \"id\" or \"readings\".");
        var given = request.Readings is null ? store.Get(request.Id!) : store.Accept(request.Readings, "readings");
        var file = store.Find(given.Header.Id) is { } stored && stored.Readings.Count >= given.Readings.Count ? stored : given;
        Require.That(
            solver.Array.Disabled.IsSubsetOf(file.Header.Settings.Disabled),
            "",
            "this run drives elements that have been disabled since; start a new one."
        );
        return new(store, PlanOf(file, solver), file);
    }

    public static CalibrationPlan PlanOf(ReadingsFile file, BeamSolver solver) =>
        new CalibrationPlan(solver, file.Header.Settings) is var plan && plan.Count == file.Header.Total
            ? plan
            : throw new InvalidInputException("total", "the header does not agree with itself; measure again.");

    public MeasurementReport Describe(MeasurementReport report) => report with { Run = Id };

    public IReadOnlyList<string> FitTo(Reach reach)
    {
        reach.RequireReached(Probe, "calibration.probe");
        return [];
    }

    public async Task RunAsync(Bench bench)
    {
        Require.That(
            AlreadyDone == 0 || _file.Header.Instrument == bench.Instrument,
            "",
            $"This run was begun with another instrument, {_file.Header.Instrument}, whose readings would not match. Start it afresh."
        );
        var begun = _file with { Header = _file.Header with { Instrument = bench.Instrument } };
        var takenBefore = bench.ReadingsTaken;
        try
        {
            await MeasureAsync(bench, begun);
        }
        catch (UntrustedReadingsException)
        {
            // Or resuming would build on them.
            await _store.Begin(begun).DisposeAsync();
            bench.Uncount(bench.ReadingsTaken - takenBefore);
            throw;
        }
    }

    private async Task MeasureAsync(Bench bench, ReadingsFile begun)
    {
        await using var stream = _store.Begin(begun);
        HasFile = true;
        await bench.PlaceProbeAsync(Probe, _plan.Settings.Polarization);
        for (var number = AlreadyDone; number < Total; number++)
        {
            var reading = await bench.ReadVaryingAsync(_plan.CodesOf(number), _plan.FrequencyHzOf(number), _plan.Settings.Path);
            StateDirectory.Guarded(stream.Name, () =>
            {
                stream.Write(Encoding.UTF8.GetBytes(ReadingsFile.LineOf(number, reading)));
                stream.Flush(flushToDisk: number % 64 == 63 || number == Total - 1);
            });
        }

        if (Total > AlreadyDone)
        {
            await bench.RequireNotLateAsync();
        }
    }
}
