using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace Beamformer.Hardware.Instruments.Serial;

/// <summary>
/// The text shell of the NanoVNA-H and the tinySA. A command ends with CR. The device echoes it, answers in lines, and gives a prompt.
/// An error is prose in place of the answer.
/// </summary>
internal abstract class ShellReceiver(InstrumentUrl url) : SerialReceiver(url)
{
    private readonly Stack<string> _undoing = [];

    protected ulong FrequencyHz { get; private set; }

    private static ReadOnlySpan<byte> Prompt => "ch> "u8;

    /// <summary>Checks that it is the right kind of device, and sets it up.</summary>
    protected abstract void Prepare(string identity, CancellationToken cancellation);

    /// <summary>Sweeps once at <see cref="FrequencyHz"/>.</summary>
    protected abstract (double FrequencyHz, Complex Reading) Scan(CancellationToken cancellation);

    protected static string[] LinesOf(ReadOnlySpan<byte> bytes) =>
        Encoding.Latin1.GetString(bytes).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    /// <summary>The numbers on a line, or null unless it holds just so many.</summary>
    protected static double[]? NumbersOf(string line, int count)
    {
        var words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return new Reply(string.Join(',', words), IsBlock: false).Numbers(count) is { } numbers && numbers.All(Reply.IsMeasured)
            ? numbers
            : null;
    }

    protected sealed override string SetUp(CancellationToken cancellation)
    {
        Line.Drain(cancellation);
        var version = Ask("version", cancellation).FirstOrDefault("");
        var board = Ask("info", cancellation).FirstOrDefault(line => !line.EndsWith('?'), "");
        var identity = new Reply($"{board}, {version}".Trim(',', ' '), IsBlock: false).Excerpt;
        Prepare(identity, cancellation);

        // A scan pauses the display, and may leave its own number of points.
        var sweep = Ask("sweep", cancellation);
        Undo("resume");
        if (sweep is [var line] && NumbersOf(line, 3) is not null)
        {
            Undo($"sweep {line}");
        }

        return identity;
    }

    protected override double? SetFrequency(ulong frequencyHz, CancellationToken cancellation)
    {
        FrequencyHz = frequencyHz;
        return Scan(cancellation).FrequencyHz;
    }

    protected sealed override Complex Read(CancellationToken cancellation) => Scan(cancellation).Reading;

    protected sealed override void Restore(CancellationToken cancellation)
    {
        while (_undoing.TryPop(out var command))
        {
            Ask(command, cancellation);
        }
    }

    /// <summary>Notes a command that puts something back. The last is sent first.</summary>
    protected void Undo(string command) => _undoing.Push(command);

    protected string[] Ask(string command, CancellationToken cancellation) => LinesOf(AskForBytes(command, _ => true, cancellation));

    /// <summary>What comes between the echo and the prompt. Binary data may look like a prompt, so the caller says when it is whole.</summary>
    protected byte[] AskForBytes(string command, Func<byte[], bool> isWhole, CancellationToken cancellation)
    {
        // The first CR ends whatever an earlier program left half typed.
        var echo = Encoding.ASCII.GetBytes($"{command}\r\n");
        Line.Write(Encoding.ASCII.GetBytes(Identity.Length == 0 ? $"\r{command}\r" : $"{command}\r"));

        // All before the echo is the rest of an exchange that was cut short.
        Line.Read(command, bytes => CollectionsMarshal.AsSpan(bytes).EndsWith(echo), cancellation);
        return Line.Read(command, IsEnd, cancellation)[..^Prompt.Length];

        bool IsEnd(List<byte> bytes) => CollectionsMarshal.AsSpan(bytes).EndsWith(Prompt) && isWhole([.. bytes[..^Prompt.Length]]);
    }

    protected InstrumentException Junk(string command, string[] lines) =>
        Line.Failure(command, $"it answered \"{new Reply(string.Join(" / ", lines), IsBlock: false).Excerpt}\", which is not a reading");
}
