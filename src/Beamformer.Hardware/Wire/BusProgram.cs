using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Links;

/// <summary>A list of things to do on a bus. Its buffers are reused, so filling it again allocates nothing.</summary>
internal sealed class BusProgram
{
    private readonly List<BusStep> _steps = [];
    private byte[] _bytes = new byte[256];

    public ReadOnlySpan<BusStep> Steps => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_steps);

    public int ByteCount { get; private set; }

    public void Clear()
    {
        _steps.Clear();
        ByteCount = 0;
    }

    /// <summary>Adds a write, and returns its bytes for the caller to fill at once.</summary>
    public Span<byte> Write(int select, int length)
    {
        _steps.Add(new BusStep(BusStepKind.Write, select, ByteCount, length));
        return AddBytes(length);
    }

    public void SetPin(int pin, bool high) => _steps.Add(new BusStep(high ? BusStepKind.PinHigh : BusStepKind.PinLow, pin));

    public void Pulse(int pin, int? latchedSelect = null) => _steps.Add(new BusStep(BusStepKind.Pulse, pin, LatchedSelect: latchedSelect));

    /// <summary>Pulses a pin that several banks share, unless this program pulses it already.</summary>
    public void PulseOnce(int pin)
    {
        if (!Steps.Contains(new BusStep(BusStepKind.Pulse, pin)))
        {
            Pulse(pin);
        }
    }

    /// <summary>Puts another program's steps ahead of this one's.</summary>
    public void Prepend(BusProgram earlier)
    {
        var shift = ByteCount;
        earlier._bytes.AsSpan(0, earlier.ByteCount).CopyTo(AddBytes(earlier.ByteCount));
        _steps.InsertRange(0, earlier.Steps);
        for (var index = 0; index < earlier.Steps.Length; index++)
        {
            if (_steps[index] is { Kind: BusStepKind.Write } write)
            {
                _steps[index] = write with { Offset = write.Offset + shift };
            }
        }
    }

    public ReadOnlySpan<byte> BytesOf(BusStep step) => _bytes.AsSpan(step.Offset, step.Length);

    public void RunOn(IBus bus)
    {
        foreach (var step in Steps)
        {
            Run(step, bus);
        }
    }

    public void Run(BusStep step, IBus bus)
    {
        if (step.Kind == BusStepKind.Write)
        {
            bus.Transfer(step.Line, BytesOf(step), []);
            return;
        }

        bus.SetPin(step.Line, step.Kind != BusStepKind.PinLow);
        if (step.Kind == BusStepKind.Pulse)
        {
            bus.SetPin(step.Line, false);
        }
    }

    private Span<byte> AddBytes(int length)
    {
        if (ByteCount + length > _bytes.Length)
        {
            Array.Resize(ref _bytes, 2 * (ByteCount + length));
        }

        ByteCount += length;
        return _bytes.AsSpan(ByteCount - length, length);
    }
}

/// <summary>One update of one link.</summary>
internal sealed class Frame
{
    /// <summary>What can be sent ahead, because it does not yet change the RF path.</summary>
    public BusProgram Stage { get; } = new();

    /// <summary>What changes the RF path. It is sent only once every link has staged.</summary>
    public BusProgram Commit { get; } = new();

    public int ByteCount => Stage.ByteCount + Commit.ByteCount;

    /// <summary>Leaves nothing to be sent ahead.</summary>
    public void CommitAll()
    {
        Commit.Prepend(Stage);
        Stage.Clear();
    }

    public void Clear()
    {
        Stage.Clear();
        Commit.Clear();
    }
}
