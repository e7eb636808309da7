using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace Beamformer.Host.Tests.Instruments;

/// <summary>The shell of a NanoVNA-H, or of a tinySA that was left showing watts and holding its maximum.</summary>
internal sealed class MockShell(Func<double, Complex> s21, bool isTinySa = false) : PtyInstrument
{
    private readonly StringBuilder _line = new("half typ");
    private double _heldMilliwatts;

    public bool HasBinary { get; init; } = true;

    public ConcurrentDictionary<string, string> Settings { get; } =
        new()
        {
            ["sweep"] = "50000 900000000 101",
            ["bandwidth"] = "3",
            ["trace"] = "W",
            ["calc"] = "maxh",
            ["display"] = "running",
        };

    public ConcurrentQueue<string> Heard { get; } = [];

    protected override void Receive(byte value)
    {
        if (value != '\r')
        {
            _line.Append((char)value);
            Send([value]);
            return;
        }

        Heard.Enqueue(_line.ToString());
        var answer = Answer(_line.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries));
        _line.Clear();
        Send(Encoding.Latin1.GetBytes($"\r\n{answer}ch> "));
    }

    private static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private string Answer(string[] words) =>
        words switch
        {
            [] => "",
            ["version"] => isTinySa ? "tinySA4_v1.4-143\r\n" : "1.2.27\r\n",
            ["info"] => isTinySa ? "tinySA ULTRA\r\n" : "Board: NanoVNA-H 4\r\nSupport: none\r\n",
            ["sweep"] => $"{Settings["sweep"]}\r\n",
            ["resume"] => Set("display", "running"),
            ["bandwidth"] => $"bandwidth {Settings["bandwidth"]} ({4000 / (Whole(Settings["bandwidth"]) + 1)}Hz)\r\n",
            ["trace"] => $"1: {Settings["trace"]} 0.000000 10.000000\r\n",
            ["calc"] => $"usage: calc off|minh|maxh\r\n{Settings["calc"].ToUpperInvariant()}\r\n",
            ["sweep" or "bandwidth" or "trace" or "calc", .. var values] => Set(words[0], string.Join(' ', values)),
            ["scan", var start, _, var points, var mask] => Scan(
                uint.Parse(start, CultureInfo.InvariantCulture),
                Whole(points),
                Whole(mask)
            ),
            _ => $"{words[0]}?\r\n",
        };

    private string Set(string setting, string value)
    {
        Settings[setting] = value;
        return "";
    }

    private string Scan(uint frequencyHz, int points, int mask)
    {
        if (frequencyHz > 2.7e9 || points != (isTinySa ? 2 : 1) || (mask & 7) != (isTinySa ? 3 : 5))
        {
            return "frequency range is invalid\r\n";
        }

        Settings["display"] = "paused";
        Settings["sweep"] = $"50000 900000000 {points}";
        var reading = s21(frequencyHz);
        if (isTinySa)
        {
            var milliwatts = reading.Magnitude * reading.Magnitude;
            _heldMilliwatts = Settings["calc"] == "maxh" ? Math.Max(_heldMilliwatts, milliwatts) : milliwatts;

            // In steps of half a decibel.
            var level = Settings["trace"] == "W" ? _heldMilliwatts / 1000 : Math.Round(20 * Math.Log10(_heldMilliwatts)) / 2;
            return string.Concat(Enumerable.Repeat(Invariant($"{frequencyHz} {level:0.000000e+00} 0.000000 \r\n"), points));
        }

        byte[] floats = [.. BitConverter.GetBytes((float)reading.Real), .. BitConverter.GetBytes((float)reading.Imaginary)];
        return HasBinary && mask >= 128
            ? Encoding.Latin1.GetString([(byte)mask, 0, 1, 0, .. BitConverter.GetBytes(frequencyHz), .. floats])
            : Invariant($"{frequencyHz} {reading.Real:0.000000000} {reading.Imaginary:0.000000000} \r\n");
    }
}
