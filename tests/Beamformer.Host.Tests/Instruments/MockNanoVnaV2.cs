namespace Beamformer.Host.Tests.Instruments;

/// <summary>The V2's registers. It sweeps all the time, so its queue holds old records, and so may the first after it is emptied.</summary>
internal sealed class MockNanoVnaV2(Func<double, Complex> s21) : PtyInstrument
{
    private static readonly Complex Reference = new(3e8, -4e8);

    private readonly List<byte> _command = [];
    private Complex _last = new(0.3, 0.3);
    private int _oldRecords = 20;

    public byte[] Registers { get; } = [.. new byte[0xF0], 2, 1, 2, 1, 3, .. new byte[11]];

    protected override void Receive(byte value)
    {
        _command.Add(value);
        switch (_command)
        {
            case [0]:
                break;
            case [>= 0x10 and <= 0x12 and var opcode, var address]:
                Send(Registers[address..(address + (1 << (opcode - 0x10)))]);
                break;
            case [0x18, 0x30, var count]:
                Send([.. Enumerable.Range(0, count).SelectMany(_ => Record())]);
                _oldRecords = 20;
                break;
            case [>= 0x20 and <= 0x23 and var opcode, var address, .. var data] when data.Count == 1 << (opcode - 0x20):
                data.CopyTo(Registers, address);
                _oldRecords = address == 0x30 ? 1 : _oldRecords;
                break;
            default:
                return;
        }

        _command.Clear();
    }

    private byte[] Record()
    {
        _last = _oldRecords-- > 0 ? _last : s21(BitConverter.ToUInt64(Registers));
        Complex[] waves = [Reference, 0.5 * Reference, _last * Reference];
        return
        [
            .. waves.SelectMany(wave => new[] { wave.Real, wave.Imaginary }).SelectMany(part => BitConverter.GetBytes((int)part)),
            .. new byte[8],
        ];
    }
}
