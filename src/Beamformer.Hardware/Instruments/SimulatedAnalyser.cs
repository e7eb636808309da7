using System.Globalization;
using System.Numerics;
using Beamformer.Dsp;
using static System.FormattableString;

namespace Beamformer.Hardware.Instruments;

/// <summary>One instrument that takes the commands of every dialect, spelt as the receivers send them. For one thread at a time.</summary>
/// <param name="sweep">A new reading at a frequency in Hz.</param>
internal sealed class SimulatedAnalyser(Func<double, Complex> sweep)
{
    private const int MaxQueuedErrors = 32;

    // Settings that change nothing here.
    private static readonly HashSet<string> Accepted =
    [
        "*WAI",
        "CALC1:PAR:EXT",
        "CALC1:PAR:SDEF",
        "CALC1:PAR:SEL",
        "CALC1:PAR1:DEF",
        "CALC1:PAR1:SEL",
        "SENS1:SWE:TYPE",
        "SENS1:BWID",
        "SENS1:BAND",
        "SENS1:FREQ:SPAN",
        "FORM",
        "FORM:DATA",
        "TRIG:SOUR",
        "INIT1:CONT",
        "OUTP1",
        "DEV:CONN",
        "DEV:MODE",
        "VNA:SWEEP",
        "VNA:FREQ:ZERO",
        "VNA:ACQ:IFBW",
        "VNA:ACQ:AVG",
    ];

    private readonly Queue<string> _errors = [];
    private int _eventStatus;
    private int _points = 1;
    private double _frequencyHz = 1e9;
    private Complex _reading = new(9.91e37, 9.91e37);

    public string? Answer(string line)
    {
        var replies = line.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(Run)
            .OfType<string>()
            .ToArray();
        return replies.Length == 0 ? null : string.Join(';', replies);
    }

    private string? Run(string command)
    {
        var words = command.TrimStart(':').ToUpperInvariant().Split(' ', 2);
        var number = double.TryParse(words[^1], NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
        switch (words[0])
        {
            case "*IDN?":
                return "Beamformer,Simulated analyser,0,1";
            case "*OPC?":
                return "+1";
            case "DEV:CONN?":
                return "simulated";
            case "VNA:ACQ:FIN?":
                return "TRUE";
            case "SYST:ERR?":
                return _errors.TryDequeue(out var error) ? error : "+0,\"No error\"";
            case "*ESR?":
                return Invariant($"{Interlocked.Exchange(ref _eventStatus, 0)}");
            case "*CLS":
                _errors.Clear();
                _eventStatus = 0;
                return null;
            case "SENS1:FREQ:CW" or "SENS1:FREQ:CENT" or "VNA:FREQ:CENT" or "FREQ":
                _frequencyHz = IsInRange(number, 1, 1e13) ? number : _frequencyHz;
                return null;
            case "SENS1:SWE:POIN" or "VNA:ACQ:POINTS":
                _points = IsInRange(number, 1, 1001) ? (int)number : _points;
                return null;
            case "SENS1:SWE:MODE" or "TRIG:SING" or "INIT1:IMM" or "VNA:ACQ:SINGLE":
                Sweep();
                return null;
            case "READ?":
                return Sweep() ? Invariant($"{Units.FlooredDb(_reading.Magnitude)}") : "9.91E37";

            // Every point repeats the reading, so that the noise is the same in every dialect.
            case "CALC1:DATA?"
            or "CALC1:SEL:DATA:SDAT?":
                return string.Join(',', Enumerable.Repeat(Invariant($"{_reading.Real},{_reading.Imaginary}"), _points));
            case "VNA:TRAC:DATA?":
                return string.Join(',', Enumerable.Repeat(Invariant($"[0,{_reading.Real},{_reading.Imaginary}]"), _points));
            case var header when !Accepted.Contains(header):
                Report(-113, "Undefined header");
                return null;
            default:
                return null;
        }
    }

    private bool Sweep()
    {
        try
        {
            _reading = sweep(_frequencyHz);
            return true;
        }
        catch (Exception error) when (error is InvalidInputException or InvalidOperationException)
        {
            _reading = new(9.91e37, 9.91e37);
            Report(-200, error.Message.Replace('"', '\''));
            return false;
        }
    }

    private bool IsInRange(double value, double min, double max)
    {
        var isInRange = value >= min && value <= max;
        if (!isInRange)
        {
            Report(-222, "Data out of range");
        }

        return isInRange;
    }

    private void Report(int code, string text)
    {
        _eventStatus |= code > -200 ? 32 : 16;
        if (_errors.Count < MaxQueuedErrors)
        {
            _errors.Enqueue(Invariant($"{code},\"{text}\""));
        }
    }
}
