namespace Beamformer.Host.Scpi;

/// <summary>An entry of the error queue. It is a class because two with the same text are still two errors.</summary>
internal sealed class QueuedError(ScpiException error)
{
    public string Text { get; } = error.ToEntry();
}

/// <summary>The values of an <see cref="EventRegister"/>.</summary>
internal sealed record RegisterState(int Condition = 0, int Events = 0, int Enable = 0, int Rising = EventRegister.AllBits, int Falling = 0)
{
    public RegisterState WithChanges(RegisterState before, RegisterState after) =>
        new(
            after.Condition,
            StatusState.MergedBits(Events, before.Events, after.Events),
            StatusState.MergedMask(Enable, before.Enable, after.Enable),
            StatusState.MergedMask(Rising, before.Rising, after.Rising),
            StatusState.MergedMask(Falling, before.Falling, after.Falling)
        );
}

/// <summary>The values of <see cref="StatusRegisters"/>, as they pass from one connection to the next. A new one is as at power-on.</summary>
internal sealed record StatusState
{
    public const int MaxErrors = 32;

    private const int PowerOn = 128;

    public IReadOnlyList<QueuedError> Errors { get; init; } = [];

    public int Events { get; init; } = PowerOn;

    public int EventEnable { get; init; }

    public int ServiceEnable { get; init; }

    public RegisterState Operation { get; init; } = new();

    public RegisterState Questionable { get; init; } = new();

    /// <summary>The latest scan and the count of faults at the last look at the array.</summary>
    public (long? Scan, int Faults)? Counted { get; init; }

    public static int MergedBits(int present, int before, int after)
    {
        var changed = before ^ after;
        return (present & ~changed) | (after & changed);
    }

    public static int MergedMask(int present, int before, int after) => after == before ? present : after;

    /// <summary>
    /// Applies what one connection changed, and only that, since others may have come and gone while it was open.
    /// </summary>
    public StatusState WithChanges(StatusState before, StatusState after)
    {
        var read = before.Errors.Except(after.Errors);
        var added = after.Errors.Except(before.Errors);
        QueuedError[] errors = [.. Errors.Except(read), .. added];
        var merged = new StatusState
        {
            Errors = errors,
            Events = MergedBits(Events, before.Events, after.Events),
            EventEnable = MergedMask(EventEnable, before.EventEnable, after.EventEnable),
            ServiceEnable = MergedMask(ServiceEnable, before.ServiceEnable, after.ServiceEnable),
            Operation = Operation.WithChanges(before.Operation, after.Operation),
            Questionable = Questionable.WithChanges(before.Questionable, after.Questionable),
            Counted = after.Counted,
        };
        return errors.Length <= MaxErrors ? merged : merged.Overflowed();
    }

    private StatusState Overflowed()
    {
        var overflow = new ScpiException(ScpiError.QueueOverflow);
        return this with { Errors = [.. Errors.Take(MaxErrors - 1), new QueuedError(overflow)], Events = Events | overflow.EventBit };
    }
}
