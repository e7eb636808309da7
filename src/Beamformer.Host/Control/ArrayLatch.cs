using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control.Scans;
using Beamformer.Host.Refusals;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Control;

/// <summary>
/// What the chips hold, and who has them: the last command, a scan or a measurement. Only the control thread changes it, and any
/// thread may look. Each method that can key the array takes a caller, and refuses a void one.
/// </summary>
internal sealed class ArrayLatch(
    ArrayHardware hardware,
    LiveSetup live,
    Journal journal,
    TimeProvider time,
    Doorbell bell,
    ChangeSignal changed
)
{
    private FrameGate _gate = new(hardware, live.Current);
    private volatile ScanRun? _scan;
    private volatile Reservation? _reservation;
    private volatile LastSteering _steering = LastSteering.None;
    private volatile BareCodes? _bareCodes;
    private bool _isSetupChanging;

    /// <summary>The running scan, or else the last one.</summary>
    public ScanRun? Scan => _scan;

    public Simulator? Simulator => hardware.Simulator;

    public LinkLimits Links { get; } = new(hardware);

    public ArraySnapshot Snapshot
    {
        get
        {
            // The hardware is read last. Whatever ends a scan or changes the setup has changed the chips before that shows.
            var scan = _scan;
            return new ArraySnapshot
            {
                Setup = live.Current,
                Scan = scan,
                IsScanning = scan is { IsRunning: true },
                IsMeasuring = _reservation is not null,
                Steering = _steering,
                BareCodes = _bareCodes,
                Hardware = hardware.Status,
            };
        }
    }

    /// <summary>With <paramref name="ifSequence"/>, a fault that has made the array safe since that frame refuses this one.</summary>
    public long LatchBeam(Caller caller, BeamSolution beam, ZonePass pass, long? ifSequence, Blanking? blanking = null)
    {
        var sequence = Key(caller, "A beam", beam.Codes.AsSpan(), beam.Command.Path, pass, beam, ifSequence, blanking);
        _steering = LastSteering.OfBeam(blanking?.Whole ?? beam.Asked);
        _bareCodes = null;
        return sequence;
    }

    /// <summary>A command whose beams are all blanked. It takes the place of an active frame, and so turns nothing on.</summary>
    public long LatchBlank(Caller caller, Blanking blanking, long ifSequence)
    {
        caller.RequireNotVoid();
        RequireUnreserved();
        StopScan($"A beam from {caller.Source} took its place.");
        var label = new Commanded(caller.Source, time.GetUtcNow()) { Blanking = blanking };
        var sequence = _gate.Blank(blanking.Whole.Path, new LatchOptions { Label = label, IfSequence = ifSequence }).Sequence;
        _steering = LastSteering.OfBeam(blanking.Whole);
        _bareCodes = null;
        return sequence;
    }

    /// <summary>The beam that is latched already, solved for a changed array. It is no new command, so blanked beams stay so.</summary>
    public long LatchRefit(Caller caller, BeamSolution beam, ZonePass pass, long ifSequence) =>
        Key(caller, "A beam", beam.Codes.AsSpan(), beam.Command.Path, pass, beam, ifSequence, Snapshot.Commanded?.Blanking);

    public long LatchCodes(Caller caller, ChannelCodes[] codes, SignalPath path, ZonePass pass, long? ifSequence)
    {
        var sequence = Key(caller, "Codes", codes, path, pass, beam: null, ifSequence);
        _bareCodes = new BareCodes(path, sequence);
        return sequence;
    }

    public ScanRun StartScan(Caller caller, StepProducer steps)
    {
        RequireFreeFor(caller, steps.Plan.Setup, "scan");
        var replaced = _scan;
        var label = new Commanded(caller.Source, time.GetUtcNow()) { Scan = steps.Plan };
        var run = new ScanRun(replaced, steps, label, _gate, time, bell, changed);
        _steering = LastSteering.OfScan(run, _steering.CommandToEdit);
        _bareCodes = null;
        _scan = run;
        replaced?.End(ScanOutcome.Stopped, $"A scan from {caller.Source} took its place.");
        return run;
    }

    /// <summary>Leaves the present step latched.</summary>
    public void StopScan(string reason) => _scan?.End(ScanOutcome.Stopped, reason);

    /// <summary>
    /// Gives a measurement, which was planned for <paramref name="setup"/>, the array to itself until the next "safe". One that builds on
    /// the frame <paramref name="ifSequence"/> is refused if anything has taken that frame's place.
    /// </summary>
    public Reservation Reserve(Caller caller, ArraySetup setup, long? ifSequence = null)
    {
        RequireFreeFor(caller, setup, "measurement");
        var sequence = hardware.RequireHealthy(null);
        if (ifSequence is not null && (sequence != ifSequence || _scan is { IsRunning: true }))
        {
            throw new ConflictException("The beam was changed while the measurement was being checked. Send it again.");
        }

        var reservation = new Reservation(caller, sequence);
        StopScan($"A measurement from {caller.Source} took its place.");
        _reservation = reservation;
        return reservation;
    }

    public bool IsHeldBy(Reservation reservation) => _reservation == reservation;

    public void LatchReserved(Reservation reservation, ChannelCodes[] codes, SignalPath path, ZonePass pass, BeamSolution? beam)
    {
        RequireUndisturbed(reservation);
        var label = new Commanded(reservation.Caller.Source, time.GetUtcNow()) { Solution = beam };
        reservation.Sequence = _gate
            .Latch(codes, path, pass, new LatchOptions { Label = label, IfSequence = reservation.Sequence })
            .Sequence;
    }

    /// <summary>Latches the safe frame, and keeps the reservation.</summary>
    public void RestReserved(Reservation reservation)
    {
        RequireUndisturbed(reservation);
        reservation.Sequence = hardware.GoSafe(new Commanded(reservation.Caller.Source, time.GetUtcNow()));
    }

    /// <summary>Ends the reservation that it holds, and goes safe.</summary>
    public void Release(Reservation reservation)
    {
        _reservation = null;
        GoSafe(reservation.Caller.Source);
    }

    /// <summary>Ends the reservation with a beam on, as <paramref name="caller"/>'s. If it throws, the reservation is as it was.</summary>
    public long ReleaseWithBeam(Caller caller, Reservation reservation, BeamSolution beam, ZonePass pass)
    {
        caller.RequireNotVoid();
        reservation.Ending.ThrowIfCancellationRequested();
        RequireUndisturbed(reservation);
        var label = new Commanded(caller.Source, time.GetUtcNow()) { Solution = beam };
        var options = new LatchOptions { Label = label, IfSequence = reservation.Sequence };
        var sequence = _gate.Latch(beam.Codes.AsSpan(), beam.Command.Path, pass, options).Sequence;
        _reservation = null;
        return sequence;
    }

    /// <summary>Throws unless the array still holds what the reservation last latched.</summary>
    public void RequireUndisturbed(Reservation reservation)
    {
        if (!IsHeldBy(reservation))
        {
            throw new OperationCanceledException();
        }

        var status = hardware.Status;
        if (status.Sequence != reservation.Sequence || status.State == ArrayState.Faulted)
        {
            throw new ConflictException($"A fault made the array safe. {status.LastFault}");
        }
    }

    /// <summary>
    /// Keeps scans and measurements out while a change of the setup is being stored. <see cref="EndSetupChange"/> must follow.
    /// </summary>
    public void BeginSetupChange()
    {
        RequireUnreserved();
        if (_scan is { IsRunning: true })
        {
            throw new ConflictException("A scan is running. Stop it first.");
        }

        _isSetupChanging = true;
    }

    /// <summary>
    /// Mutes the elements that <paramref name="next"/> disables, or with keep-out zones the whole frame, and only then
    /// publishes it. Null leaves the setup as it was.
    /// </summary>
    public void EndSetupChange(ArraySetup? next)
    {
        _isSetupChanging = false;
        if (next is null)
        {
            return;
        }

        _gate = new FrameGate(hardware, next);
        try
        {
            MuteFor(next);
        }
        finally
        {
            // It is on the disk already. A link that failed has left the array safe.
            live.Publish(next);
        }
    }

    public long GoSafe(string source)
    {
        try
        {
            return hardware.GoSafe(new Commanded(source, time.GetUtcNow()));
        }
        finally
        {
            var reason = $"The array was made safe by {source}.";
            journal.Record(source, "safe");
            StopScan(reason);
            _reservation?.End(reason);
            _reservation = null;
        }
    }

    public long GoSafeAndClose()
    {
        using (hardware)
        {
            return GoSafe("shutdown");
        }
    }

    /// <summary>Throws if a link is down.</summary>
    public void RequireHealthy() => hardware.RequireHealthy(null);

    private long Key(
        Caller caller,
        string what,
        ReadOnlySpan<ChannelCodes> codes,
        SignalPath path,
        ZonePass pass,
        BeamSolution? beam,
        long? ifSequence,
        Blanking? blanking = null
    )
    {
        caller.RequireNotVoid();
        RequireUnreserved();
        _gate.Check(codes, path, pass);
        StopScan($"{what} from {caller.Source} took its place.");
        var label = new Commanded(caller.Source, time.GetUtcNow()) { Solution = beam, Blanking = blanking };
        return _gate.Latch(codes, path, pass, new LatchOptions { Label = label, IfSequence = ifSequence }).Sequence;
    }

    private void MuteFor(ArraySetup next)
    {
        var status = hardware.Status;
        if (status is not { State: ArrayState.Active, Path: { } path, Label: Commanded label } || next.Solver == live.Current.Solver)
        {
            return;
        }

        var options = new LatchOptions
        {
            Label = label with { IsMuted = true },
            Step = status.Step,
            IfSequence = status.Sequence,
        };
        if (_gate.HasZones(path))
        {
            // Without an element, or under another calibration, nothing says that the frame still keeps out of the zones.
            _gate.Blank(path, options);
        }
        else if (_gate.Muted(status.Codes.AsSpan()) is { } muted)
        {
            _gate.Latch(muted, path, pass: default, options);
        }
    }

    private void RequireFreeFor(Caller caller, ArraySetup plannedFor, string what)
    {
        caller.RequireNotVoid();
        RequireUnreserved();
        if (_isSetupChanging || plannedFor != live.Current)
        {
            throw new ConflictException($"The array was changed while the {what} was being checked. Send it again.");
        }
    }

    private void RequireUnreserved()
    {
        if (_reservation is not null)
        {
            throw Reservation.Refusal();
        }
    }
}
