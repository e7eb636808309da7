namespace Beamformer.Hardware.Emulation.Chips;

/// <summary>One ADAR1000's registers, RAM and working values. Whatever has no known reset value wakes as junk.</summary>
internal sealed class Adar1000Chip
{
    private const int RamStart = 0x1000;
    private const double BiasVoltsPerCode = -4.8 / 255;

    private readonly Random _junk;
    private readonly byte[] _memory = new byte[0x2000];

    // Receive and then transmit, each laid out as in RAM: gain, I, Q and a spare byte for each channel.
    private readonly byte[][] _working = [new byte[16], new byte[16]];
    private readonly byte[][] _fetched = [new byte[16], new byte[16]];
    private readonly int?[] _pendingFetch = new int?[2];

    public Adar1000Chip(Random junk)
    {
        _junk = junk;
        junk.NextBytes(_memory);
        Reset();

        // Before the host's first write, nothing says which path is on.
        _memory[0x031] = (byte)junk.Next();
    }

    /// <summary>What the next conversion will find.</summary>
    public byte TemperatureCode { get; set; } = 145;

    public bool IsAdcStuck { get; set; }

    public bool DrivesOutput => (_memory[0] & 0x18) == 0x18;

    private bool FacesTransmit => (_memory[0x031] & 0x02) != 0;

    public void Reset()
    {
        _junk.NextBytes(_memory.AsSpan(0, 0x402));
        (_memory[0], _memory[0x00A], _memory[0x032]) = (0, 0, 0);

        // Every bias output goes to 0 V, and both paths go off.
        _memory.AsSpan(0x029, 5).Clear();
        _memory.AsSpan(0x046, 5).Clear();
        _memory.AsSpan(0x030, 2).Clear();
        for (var side = 0; side < 2; side++)
        {
            _junk.NextBytes(_working[side]);
            _junk.NextBytes(_fetched[side]);
            _pendingFetch[side] = null;
        }
    }

    public byte Read(int address) => _memory[address];

    /// <summary>The data of one chip-select period.</summary>
    public void Write(int address, ReadOnlySpan<byte> data)
    {
        var step = (_memory[0] & 0x24) == 0x24 ? 1 : -1;
        var (lowest, highest) = step > 0 ? (address, address + data.Length - 1) : (address - data.Length + 1, address);
        foreach (var value in data)
        {
            if (address is >= 0 and < RamStart)
            {
                WriteRegister(address, value);
            }
            else if (address >= RamStart && address < _memory.Length && lowest <= (address & ~3) && (address & ~3) + 2 <= highest)
            {
                // Fault: RAM takes a channel's three bytes only if they all come in one period.
                _memory[address] = value;
            }

            address += step;
        }
    }

    /// <summary>At least six clocks have passed.</summary>
    public void FinishFetches()
    {
        for (var side = 0; side < 2; side++)
        {
            if (_pendingFetch[side] is { } position)
            {
                _memory.AsSpan(RamStart + (0x800 * side) + (16 * position), 16).CopyTo(_fetched[side]);
                _pendingFetch[side] = null;
            }
        }
    }

    public void Load(bool receive, bool transmit)
    {
        for (var side = receive ? 0 : 1; side < (transmit ? 2 : 1); side++)
        {
            var (working, block) = (_working[side], 0x010 + (12 * side));
            if ((_memory[0x038] & 0x40) == 0)
            {
                _fetched[side].CopyTo(working, 0);
                continue;
            }

            for (var channel = 0; channel < 4; channel++)
            {
                working[4 * channel] = _memory[block + channel];
                _memory.AsSpan(block + 4 + (2 * channel), 2).CopyTo(working.AsSpan((4 * channel) + 1));
            }
        }
    }

    public bool IsOn(int channel, bool transmit)
    {
        var needed = 0x07 | (0x40 >> channel);
        return (_memory[0x031] & 0x66) == (transmit ? 0x42 : 0x20) && (_memory[transmit ? 0x02F : 0x02E] & needed) == needed;
    }

    /// <summary>What an external power amplifier's gate gets. At 0 V it is fully on.</summary>
    public double PaBiasV(int channel) => BiasV(0x029 + channel, 0x046 + channel, isPathOn: (_memory[0x031] & 0x42) == 0x42);

    /// <summary>What an external low-noise amplifier's gate gets, or null while the output floats.</summary>
    public double? LnaBiasV() => (_memory[0x030] & 0x10) == 0 ? null : BiasV(0x02D, 0x04A, isPathOn: (_memory[0x031] & 0x22) == 0x20);

    public byte WorkingGain(int channel, bool transmit) => _working[transmit ? 1 : 0][4 * channel];

    /// <summary>The states of the path that the switch faces. A channel that is off counts as the weakest.</summary>
    public (int Phase, int Loss) StatesOf(int channel)
    {
        var working = _working[FacesTransmit ? 1 : 0].AsSpan(4 * channel);
        var loss = IsOn(channel, FacesTransmit) ? Adar1000Response.LossState(working[0], FacesTransmit) : Adar1000Response.Weakest;
        return (Adar1000Response.PhaseState(working[1], working[2]), loss);
    }

    private double BiasV(int onRegister, int offRegister, bool isPathOn)
    {
        // The bias RAM is never filled, so taking from it counts as the worst case.
        var isDriven = (_memory[0x030] & 0x20) == 0 && (_memory[0x038] & 0x20) != 0;
        var followsPath = (_memory[0x030] & 0x40) != 0;
        return isDriven ? BiasVoltsPerCode * _memory[isPathOn || !followsPath ? onRegister : offRegister] : 0;
    }

    private void WriteRegister(int address, byte value)
    {
        var previous = _memory[address];
        _memory[address] = value;
        switch (address)
        {
            case 0x028:
                Load(receive: (value & 1) != 0, transmit: (value & 2) != 0);
                break;
            case 0x032 when (value & 0x7E) == 0x70 && (previous & 0x10) == 0 && !IsAdcStuck:
                (_memory[0x032], _memory[0x033]) = ((byte)(value | 1), TemperatureCode);
                break;
            case 0x039 or 0x03A when value >= 0x80 && (_memory[0x038] & (1 << (address - 0x039))) == 0:
                _pendingFetch[address - 0x039] = value - 0x80;
                break;
        }
    }
}
