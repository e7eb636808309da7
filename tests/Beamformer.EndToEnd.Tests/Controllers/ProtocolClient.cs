using System.Threading.Channels;

namespace Beamformer.EndToEnd.Tests.Controllers;

/// <summary>
/// The host's side of docs/controller-protocol.md, sharing no code with the product. It never retries, so a lost byte fails a test.
/// </summary>
internal sealed class ProtocolClient : IDisposable
{
    private readonly FileStream _line;
    private readonly Channel<byte> _heard = Channel.CreateUnbounded<byte>();
    private byte _sequence;

    public ProtocolClient(string port)
    {
        _line = new FileStream(port, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
        new Thread(Listen) { IsBackground = true }.Start();
    }

    public static byte[] Hex(string text) => Convert.FromHexString(text.Replace(" ", "", StringComparison.Ordinal));

    public static byte[] U16(int value) => [(byte)value, (byte)(value >> 8)];

    public static byte[] U32(uint value) => [.. U16((ushort)value), .. U16((ushort)(value >> 16))];

    public static uint Crc(byte[] bytes)
    {
        var crc = uint.MaxValue;
        for (var bit = 0; bit < 8 * bytes.Length; bit++)
        {
            crc = (crc >> 1) ^ (((crc ^ (uint)(bytes[bit / 8] >> (bit % 8))) & 1) * 0xEDB88320);
        }

        return ~crc;
    }

    public static byte[] Frame(byte[] payload)
    {
        byte[] data = [.. payload, .. U32(Crc(payload))];
        List<byte> wire = [0];
        for (var at = 0; at <= data.Length; )
        {
            var piece = data.Skip(at).TakeWhile(value => value != 0).Take(254).ToArray();
            wire.AddRange([(byte)(piece.Length + 1), .. piece]);
            at += piece.Length == 254 ? 254 : piece.Length + 1;
        }

        return [.. wire, 0];
    }

    public void Write(byte[] wire) => _line.Write(wire);

    public async Task<byte[]> Read(int count)
    {
        var bytes = new byte[count];
        for (var at = 0; at < count; at++)
        {
            bytes[at] = await _heard.Reader.ReadAsync().AsTask().WaitAsync(Eventually.Patience);
        }

        return bytes;
    }

    public byte[] NewRequest(Command command, params byte[] arguments) => [(byte)command, ++_sequence, .. arguments];

    /// <summary>Sends a request. The next frame must be its reply, which also shows that nothing sent before it was answered.</summary>
    public async Task<(Status Status, byte[] Results)> Exchange(byte[] request)
    {
        Write(Frame(request));
        Assert.Equal([0], await Read(1));
        List<byte> data = [];
        while ((await Read(1))[0] is > 0 and var head)
        {
            data.AddRange([.. await Read(head - 1), 0]);
        }

        byte[] reply = [.. data[..^5]];
        Assert.Equal(U32(Crc(reply)), data[^5..^1]);
        Assert.Equal([(byte)(request[0] + 0x80), request[1]], reply[..2]);
        Assert.True(reply[2] == 0 || reply.Length == 3, "Only status 0 has results.");
        return ((Status)reply[2], reply[3..]);
    }

    public async Task<Status> Try(Command command, params byte[] arguments) => (await Exchange(NewRequest(command, arguments))).Status;

    public async Task<byte[]> Ok(Command command, params byte[] arguments)
    {
        var (status, results) = await Exchange(NewRequest(command, arguments));
        Assert.Equal(Status.Done, status);
        return results;
    }

    public async Task<(int PayloadBytes, int ProgramBytes, int TableBytes, byte Selects, byte Pins)> Limits()
    {
        var hello = await Ok(Command.Hello);
        return (BitConverter.ToUInt16(hello, 1), BitConverter.ToUInt16(hello, 3), BitConverter.ToInt32(hello, 5), hello[9], hello[10]);
    }

    public async Task<uint> Configure(int watchdogMs = 0, byte mode = 0, uint clockHz = 1_000_000) =>
        BitConverter.ToUInt32(await Ok(Command.Configure, [1, mode, .. U32(clockHz), .. U16(watchdogMs)]));

    public Task<Status> Load(LoadAction action, byte[] piece, int offset = 0) =>
        Try(Command.Load, [(byte)action, .. U16(offset), .. piece]);

    /// <summary>Loads a program in the largest pieces allowed, up to the first that fails.</summary>
    public async Task<Status> LoadInPieces(LoadAction action, byte[] program)
    {
        var (status, offset) = (Status.Done, 0);
        foreach (var piece in program.Chunk((await Limits()).PayloadBytes - 5))
        {
            status =
                status == Status.Done
                    ? await Load(offset + piece.Length < program.Length ? LoadAction.More : action, piece, offset)
                    : status;
            offset += piece.Length;
        }

        return status;
    }

    public async Task<(uint LastCrc, uint SafeCrc, int Entries)> Report()
    {
        var results = await Ok(Command.Status);
        Assert.Equal(10, results.Length);
        return (BitConverter.ToUInt32(results), BitConverter.ToUInt32(results, 4), BitConverter.ToUInt16(results, 8));
    }

    public void Dispose() => _line.Dispose();

    private void Listen()
    {
        try
        {
            while (_line.ReadByte() is >= 0 and var value)
            {
                _heard.Writer.TryWrite((byte)value);
            }
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // That is how a pseudo-terminal says that its other end has gone.
        }

        _heard.Writer.Complete();
    }
}
