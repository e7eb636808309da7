using System.Globalization;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Control.Scans;

/// <summary>A scan that has been checked whole against one array. Making one changes nothing.</summary>
internal sealed class ScanPlan
{
    private const double DefaultDwellUs = 1000;
    private const double FloorDwellUs = 20;
    private const double MaxDwellUs = 86_400e6;
    private const double MaxLeadDays = 366;
    private const long MaxTotalSteps = 1_000_000_000_000_000;
    private const long MaxStepsAhead = 4096;
    private const long MaxCodesAhead = 8_000_000;
    private const int PolarizationSamples = 32;
    private const double GoldenShare = 0.6180339887;

    // A scan that would end less than this behind gets no warning.
    private const double SlightLagUs = 100_000;

    private static readonly TimeSpan LongestRehearsal = TimeSpan.FromSeconds(4);

    private readonly ScanRequest _request;
    private readonly KeptSteps? _kept;
    private readonly StepMaker _maker;
    private readonly CarrierMeter? _carriers;

    public ScanPlan(ScanRequest request, ArraySetup setup, LinkLimits links, TimeProvider time, CancellationToken cancellation)
    {
        _request = request.WithCommands(setup.WithStandingNulls);
        Setup = setup;
        Kind = KindOf(request);
        Require.InRange(Repeat, 0, int.MaxValue, "repeat");
        DwellUs = Require.Positive(request.DwellUs ?? DefaultDwellUs, "dwellUs");
        Require.That(DwellUs <= MaxDwellUs, "dwellUs", $"{DwellUs} µs is over a day; use a shorter dwell.");
        CheckTrigger();

        Steps = InOnePolarization(StepsOf(_request, new PencilOrders(setup.Array, cancellation)), cancellation);
        Require.That(
            (double)Steps.Count * Repeat <= MaxTotalSteps,
            "repeat",
            $"this makes over {MaxTotalSteps} steps; use 0 to run until stopped."
        );
        Stored = request.Stored ? InvalidInputException.Within("stored", () => links.PlanStore(Steps.Count)) : null;
        DwellUs = DwellThatTheLinksAllowUs(links.Statuses);

        var track = Steps as TrackSteps;
        _carriers = track is null ? null : new CarrierMeter(SolverOf(track.Command), track.Command);
        _maker = new StepMaker(setup, WhenBlocked);
        StartAt = FirstStepFromNow();

        // Steps whose fits cannot all be kept ready would each stop the scan, so those must all be made beforehand.
        var isPrepared = ScanPreparation.TryPrepare(Steps, setup.Solver, cancellation);
        _kept = PlanKeeping(isPrepared);
        var mustMakeAll = !isPrepared && _kept is not null;
        var isBounded = _kept is not null && Steps is not ListedSteps && !mustMakeAll;
        var clock = new TrialClock(time, isBounded ? LongestRehearsal : TimeSpan.MaxValue, mustMakeAll ? null : StartAt);
        BeamWarnings = [.. Rehearsal.Run(Steps, Kind, _maker, _kept, clock, cancellation), .. PaceWarnings(clock.StepUs)];
        CalibrationWarnings =
        [
            .. TellingSteps().SelectMany(step => setup.CalibrationWarningsFor(step.Command, step.FrequencyHz)).Distinct(),
        ];

        // It may have passed meanwhile.
        StartAt = FirstStepFromNow();

        DateTime? FirstStepFromNow() =>
            request.StartAt is { } text ? FirstStepAt(text, track?.StartS ?? 0, time.GetUtcNow().UtcDateTime) : null;
    }

    public ArraySetup Setup { get; }

    /// <summary>The key that the steps came under, such as "sweep".</summary>
    public string Kind { get; }

    public IScanSteps Steps { get; }

    public double DwellUs { get; }

    public int Repeat => _request.Repeat;

    public bool IsTriggered => _request.Trigger;

    public WhenBlocked WhenBlocked => _request.WhenBlocked;

    /// <summary>When the first step is due, or null for at once.</summary>
    public DateTime? StartAt { get; }

    public StoredBeams? Stored { get; }

    public IReadOnlyList<string> BeamWarnings { get; }

    /// <summary>Says when the calibration was not made for some of the steps.</summary>
    public IReadOnlyList<string> CalibrationWarnings { get; }

    /// <summary>Null for a scan that runs until it is stopped.</summary>
    public long? TotalSteps => Repeat == 0 ? null : Steps.Count * Repeat;

    /// <summary>The one command of a scan that is not a list.</summary>
    private BeamCommand MovedCommand =>
        _request.Sweep?.Command ?? _request.Hops?.Command ?? _request.Search?.Command ?? _request.Track!.Command;

    /// <summary>A step, counted from 0 through all the passes.</summary>
    public ScanStep StepAt(long step) => Steps[step % Steps.Count];

    /// <summary>The command as it was sent, moved to a step's frequency and direction, with nothing that the scan filled in.</summary>
    public BeamCommand AskedAt(long step)
    {
        var asked = _request.Steps?[(int)(step % Steps.Count)] ?? MovedCommand;
        return (StepAt(step) with { Command = asked }).ToCommand();
    }

    /// <summary>Writes a step's codes, and checks them against the keep-out zones. Only one thread may ask, and in order.</summary>
    public StepResult Compute(long step, Span<ChannelCodes> codes, CancellationToken cancellation)
    {
        var index = step % Steps.Count;
        var present = Steps[index];
        var result = index < _kept?.Count ? _kept.CopyTo(index, codes) : _maker.Make(present, codes, cancellation);
        _kept?.Keep(index, codes, result);
        if (_carriers is null)
        {
            return result;
        }

        // Neither the leap back to the start nor a gap in the carrier is a jump along the track.
        var isBlank = result.Blockage is { IsBlank: true };
        if (index == 0 || isBlank)
        {
            _carriers.Forget();
        }

        Span<Aim> aims = stackalloc Aim[present.Command.Beams.Count];
        present.FillAims(aims);
        return isBlank ? result : result with { Jump = _carriers.Read(codes, aims) };
    }

    private void CheckTrigger()
    {
        if (!IsTriggered)
        {
            return;
        }

        Require.That(_request.Track is null, "trigger", "a track follows its own times; remove this, or list the steps.");
        Require.That(
            Setup.Wiring.Links.Any(link => link.Settings.TriggerPin is not null),
            "trigger",
            "no link has a \"triggerPin\"; add one in the configuration, or remove this."
        );
    }

    private double DwellThatTheLinksAllowUs(IReadOnlyList<LinkStatus> links)
    {
        var stepTime = Stored?.StepTime(Steps is ListedSteps { ChangesPath: true }) ?? links.Max(link => link.FrameTime);
        var shortestUs = Math.Max(FloorDwellUs, Math.Ceiling(stepTime.TotalMicroseconds));
        if (IsTriggered && _request.DwellUs is null)
        {
            return Math.Max(DwellUs, shortestUs);
        }

        var latency = links.MaxBy(link => link.Latency) is { Latency: { } measured } slowest
            ? $" Each reply on link \"{slowest.Name}\" comes {measured.TotalMicroseconds:0} µs late."
            : "";
        Require.That(
            DwellUs >= shortestUs,
            "dwellUs",
            $"{DwellUs} µs is too short for these links; the shortest possible is {shortestUs} µs.{latency}"
        );
        return DwellUs;
    }

    /// <summary>Steps that between them have every path, and the lowest and the highest frequency.</summary>
    private IEnumerable<ScanStep> TellingSteps()
    {
        var isList = _request.Steps is not null || _request.Hops is not null;
        var indices = isList ? Enumerable.Range(0, (int)Steps.Count).Select(index => (long)index) : Steps.Corners;
        return indices.Select(index => Steps[index]);
    }

    /// <summary>A short pass of steps that the ideal kernels cannot make is kept. A list is, as far as memory allows.</summary>
    private KeptSteps? PlanKeeping(bool isPrepared)
    {
        var elements = Setup.Array.Count;
        var commands = Enumerable.Range(0, Steps is ListedSteps ? (int)Steps.Count : 1).Select(index => Steps[index].Command).ToArray();
        var mostSteps = Math.Min(Steps is ListedSteps && isPrepared ? long.MaxValue : MaxStepsAhead, MaxCodesAhead / elements);
        if (Steps.Count <= mostSteps)
        {
            var isGeneral = commands.Any(command => GeneralSynthesis.IsNeeded(SolverOf(command), command));
            return isGeneral ? new KeptSteps(Steps.Count, elements) : null;
        }

        Require.That(
            isPrepared || !commands.Any(command => GeneralSynthesis.NeedsFactorisation(SolverOf(command), command)),
            Kind,
            "these beams need a fit for each frequency, and there are too many to keep ready; "
                + $"use fewer frequencies, at most {mostSteps} steps, or maxGain beams."
        );
        return null;
    }

    private IEnumerable<string> PaceWarnings(double stepUs)
    {
        var stepsToMake = _kept is null ? TotalSteps ?? double.PositiveInfinity : Steps.Count - _kept.Count;
        if (Stored is null && (stepUs - DwellUs) * stepsToMake > SlightLagUs)
        {
            yield return $"A step takes about {stepUs:0} µs to work out on this host, which is longer than the dwell of {DwellUs} µs, "
                + "so the scan will fall behind. Use a longer dwell, or fewer nulls and beams.";
        }
    }

    private BeamSolver SolverOf(BeamCommand command) => Setup.Solver.For(command.Path);

    /// <summary>A beam that moves must not change its polarisation on the way, so one is chosen for all of its course.</summary>
    private IScanSteps InOnePolarization(IScanSteps steps, CancellationToken cancellation)
    {
        if (steps is ListedSteps || MovedCommand.Polarization is not null)
        {
            return steps;
        }

        // Even strides could keep to one column of a sweep.
        var samples = Enumerable.Range(0, PolarizationSamples).Select(sample => (long)(sample * GoldenShare % 1 * steps.Count));
        var chosen = PolarizationChoice.For(
            Setup.Array,
            samples.Distinct().Cancellable(cancellation).Select(index => steps[index].ToCommand())
        );
        return chosen is null ? steps : StepsOf(_request, new PencilOrders(Setup.Array, cancellation) { Polarization = chosen });
    }

    private static string KindOf(ScanRequest request)
    {
        (string Key, object? Value)[] kinds =
        [
            ("steps", request.Steps),
            ("sweep", request.Sweep),
            ("hops", request.Hops),
            ("search", request.Search),
            ("track", request.Track),
        ];
        return kinds.Where(kind => kind.Value is not null).Select(kind => kind.Key).ToArray() switch
        {
            [var only] => only,
            [] => throw new InvalidInputException("", "the scan has nothing to do; give one of steps, sweep, hops, search and track."),
            var several => throw new InvalidInputException(several[1], $"the scan has {several[0]} already; keep one of the two."),
        };
    }

    private static DateTime FirstStepAt(string text, double offsetS, DateTime now)
    {
        // Only ISO 8601, since 01/02 is a different day in different places.
        string[] formats = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd HH:mmK"];
        Require.That(
            DateTimeOffset.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var start),
            "startAt",
            $"{Spelling.Quoted(text)} is not a time; write it in UTC, like 2030-01-31T12:00:00.25Z."
        );
        var leadS = (start.UtcDateTime - now).TotalSeconds + offsetS;
        Require.That(
            leadS > 0,
            "startAt",
            $"the first step would be {-leadS:0.###} s ago, as the service's clock says {now:s}Z; give a later time."
        );
        Require.That(
            leadS <= TimeSpan.FromDays(MaxLeadDays).TotalSeconds,
            "startAt",
            "the first step would be over a year away; check the date, and any timeS."
        );
        return start.UtcDateTime.AddSeconds(offsetS);
    }

    private IScanSteps StepsOf(ScanRequest request, PencilOrders orders) =>
        request.Steps is { } listed ? new ListedSteps(listed, orders) : InvalidInputException.Within<IScanSteps>(Kind, () => request switch
                {
                    { Sweep: { } sweep } => new SweepSteps(sweep, orders),
                    { Hops: { } hops } => FrequencySteps.Of(hops, orders),
                    { Search: { } search } => new SearchSteps(search, orders),
                    _ => new TrackSteps(request.Track!, DwellUs, orders),
                });
}
