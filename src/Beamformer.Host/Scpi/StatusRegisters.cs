using Beamformer.Hardware;
using Beamformer.Host.Operations;

namespace Beamformer.Host.Scpi;

/// <summary>One of SCPI's condition registers, with the events that its changes leave.</summary>
internal sealed class EventRegister(RegisterState initial)
{
    public const int AllBits = 0x7FFF;

    private int _events = initial.Events;

    public int Condition { get; private set; } = initial.Condition;

    public int Enable { get; set; } = initial.Enable;

    public int Rising { get; set; } = initial.Rising;

    public int Falling { get; set; } = initial.Falling;

    public RegisterState State => new(Condition, _events, Enable, Rising, Falling);

    public bool Summary => (_events & Enable) != 0;

    /// <summary>
    /// <paramref name="risen"/> holds the bits that are known to have risen since the last look, even if they fell again.
    /// </summary>
    public void Update(int condition, int risen)
    {
        _events |= (((condition & ~Condition) | risen) & Rising) | ((Condition | risen) & ~condition & Falling);
        Condition = condition;
    }

    public int TakeEvents() => Interlocked.Exchange(ref _events, 0);

    public void Preset() => (Enable, Rising, Falling) = (0, AllBits, 0);
}

/// <summary>One connection's error queue and status. They are its own, so that no client reads or clears another's errors.</summary>
internal sealed class StatusRegisters
{
    public const int OperationComplete = 1;
    public const int ServiceRequest = 64;

    private const int Sweeping = 8;
    private const int OutputOn = 256;
    private const int Uncalibrated = 256;
    private const int LinkDown = 512;
    private const int BeamWarning = 1024;

    private readonly StatusOperations _array;
    private readonly List<QueuedError> _errors;
    private (long? Scan, int Faults)? _counted;

    public StatusRegisters(StatusOperations array, StatusState initial)
    {
        _array = array;
        _errors = [.. initial.Errors];
        _counted = initial.Counted;
        Initial = initial;
        Operation = new EventRegister(initial.Operation);
        Questionable = new EventRegister(initial.Questionable);
        Events = initial.Events;
        EventEnable = initial.EventEnable;
        ServiceEnable = initial.ServiceEnable;
        Sample();
    }

    public StatusState Initial { get; }

    public StatusState State =>
        new()
        {
            Errors = [.. _errors],
            Events = Events,
            EventEnable = EventEnable,
            ServiceEnable = ServiceEnable,
            Operation = Operation.State,
            Questionable = Questionable.State,
            Counted = _counted,
        };

    public EventRegister Operation { get; }

    public EventRegister Questionable { get; }

    public int Events { get; set; }

    public int EventEnable { get; set; }

    public int ServiceEnable { get; set; }

    public int ErrorCount => _errors.Count;

    public void Report(ScpiException error)
    {
        Events |= error.EventBit;
        if (_errors.Count < StatusState.MaxErrors)
        {
            _errors.Add(new QueuedError(error));
        }
        else
        {
            var overflow = new ScpiException(ScpiError.QueueOverflow);
            (_errors[^1], Events) = (new QueuedError(overflow), Events | overflow.EventBit);
        }
    }

    /// <summary>The oldest errors, up to this many.</summary>
    public string TakeErrors(int most)
    {
        var taken = _errors.Take(most).Select(error => error.Text).ToArray();
        _errors.RemoveRange(0, taken.Length);
        return taken is [] ? "0,\"No error\"" : string.Join(',', taken);
    }

    public int TakeEvents()
    {
        (var events, Events) = (Events, 0);
        return events;
    }

    public void Clear()
    {
        Sample();
        _errors.Clear();
        _ = (TakeEvents(), Operation.TakeEvents(), Questionable.TakeEvents());
    }

    public int StatusByte(bool hasResponse)
    {
        Sample();
        var bits =
            (ErrorCount > 0 ? 4 : 0)
            | (Questionable.Summary ? 8 : 0)
            | (hasResponse ? 16 : 0)
            | ((Events & EventEnable) != 0 ? 32 : 0)
            | (Operation.Summary ? 128 : 0);
        return bits | ((bits & ServiceEnable) != 0 ? ServiceRequest : 0);
    }

    /// <summary>Looks at the array. Scans and faults are counted, so one that came and went between two looks is not missed.</summary>
    public StatusRegisters Sample()
    {
        var status = _array.Read();
        var snapshot = status.Snapshot;
        var scan = snapshot.Scan?.Id;
        var faults = snapshot.Hardware.Links.Sum(link => link.Faults);
        var before = _counted ?? (scan, faults);
        var isUncalibrated = snapshot.CalibrationWarnings.Count > 0 || status.StateNotices.Count > 0;
        Operation.Update((snapshot.IsScanning ? Sweeping : 0) | (snapshot.IsOn ? OutputOn : 0), scan != before.Scan ? Sweeping : 0);
        Questionable.Update(
            (isUncalibrated ? Uncalibrated : 0)
                | (snapshot.Hardware.State == ArrayState.Faulted ? LinkDown : 0)
                | (snapshot.BeamWarnings.Count > 0 ? BeamWarning : 0),
            faults != before.Faults ? LinkDown : 0
        );
        _counted = (scan, faults);
        return this;
    }
}
