using System.Numerics;
using Beamformer.Dsp;
using static System.FormattableString;

namespace Beamformer.Hardware.Instruments.Simulation;

/// <summary>One instrument that takes the commands of every dialect, spelt as the receivers send them. For one thread at a time.</summary>
/// <param name="sweep">A new reading at a frequency in Hz.</param>
internal sealed class SimulatedAnalyser(Func<double, Complex> sweep)
{
    private const int MaxQueuedErrors = 32;
    private const int AveragedSweeps = 16;

    // Where a sweep ends up that is not at one frequency.
    private const double ElsewhereFactor = 0.9;

    private static readonly Complex Nothing = new(9.91e37, 9.91e37);

    // Commands that change nothing here.
    private static readonly HashSet<string> Accepted =
    [
        "*WAI",
        "CALC1:PAR:EXT",
        "CALC1:PAR:SDEF",
        "CALC1:PAR:DEL",
        "CALC1:PAR1:SEL",
        "DEV:CONN",
    ];

    private readonly Queue<string> _errors = [];
    private AnalyserSettings _settings = new(isUntidy: false);
    private int _eventStatus;
    private int _triggers;
    private Complex _reading = Nothing;

    /// <summary>Other habits make it another instrument, with its own settings.</summary>
    public AnalyserHabits Habits
    {
        get;
        set
        {
            if (value != field)
            {
                _settings = new AnalyserSettings(value.IsLeftUntidy);
                _triggers = 0;
                field = value;
            }
        }
    } = new();

    private int Points => (int)Number("SENS1:SWE:POIN");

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
        if (words[0].EndsWith('?'))
        {
            return Query(words[0][..^1]);
        }

        Obey(words[0], words.ElementAtOrDefault(1) ?? "");
        return null;
    }

    private string? Query(string header)
    {
        switch (header)
        {
            case "*IDN":
                return "Beamformer,Simulated analyser,0,1";
            case "*OPC":
                return "+1";
            case "DEV:CONN":
                return "simulated";
            case "VNA:ACQ:FIN" or "VNA:ACQ:RUN":
                return "TRUE";
            case "SYST:ERR":
                return _errors.TryDequeue(out var error) ? error : "+0,\"No error\"";
            case "*ESR":
                return Invariant($"{Interlocked.Exchange(ref _eventStatus, 0)}");
            case "READ":
                return ReadPower();

            // Every point repeats the reading, so that the noise is the same in every dialect.
            case "CALC1:DATA"
            or "CALC1:SEL:DATA:SDAT":
                return string.Join(',', Enumerable.Repeat(Invariant($"{_reading.Real},{_reading.Imaginary}"), Points));
            case "VNA:TRAC:DATA":
                return string.Join(',', Enumerable.Repeat(Invariant($"[0,{_reading.Real},{_reading.Imaginary}]"), Points));
            case var _ when AnalyserSettings.Has(header):
                return _settings[header];
            default:
                Report(-113, "Undefined header");
                return null;
        }
    }

    private void Obey(string header, string value)
    {
        switch (header)
        {
            case "*CLS":
                _errors.Clear();
                _eventStatus = 0;
                break;
            case "VNA:FREQ:ZERO":
                _settings["VNA:FREQ:SPAN"] = "0";
                break;
            case "SENS1:SWE:MODE" when value.StartsWith("SING", StringComparison.Ordinal):
            case "TRIG:SING" or "INIT1:IMM":
                _settings["SENS1:SWE:MODE"] = "HOLD";
                SweepIfTriggered();
                break;
            case "VNA:ACQ:SINGLE":
                // A real one that is still sweeping ignores a repeat.
                var isIgnored = Habits.IsLeftUntidy && _settings[header] == value;
                _settings[header] = value;
                if (!isIgnored && value == "TRUE")
                {
                    Sweep(Number("VNA:ACQ:AVG"));
                }

                break;
            case "VNA:ACQ:RUN":
                Sweep(Number("VNA:ACQ:AVG"));
                break;
            case var _ when AnalyserSettings.Has(header):
                Set(header, value);
                break;
            case var _ when !Accepted.Contains(header):
                Report(-113, "Undefined header");
                break;
        }
    }

    private void Set(string header, string value)
    {
        var number = AnalyserSettings.NumberOf(value);
        var isFrequency = AnalyserSettings.AreSame(header, "FREQ");
        var isCount = AnalyserSettings.AreSame(header, "SENS1:SWE:POIN") || header == "VNA:ACQ:AVG";
        if ((isFrequency && number is not (>= 1 and <= 1e13)) || (isCount && number is not (>= 1 and <= 1001)))
        {
            Report(-222, "Data out of range");
            return;
        }

        _settings[header] = isFrequency ? Invariant($"{Math.Min(number, Habits.MaxHz)}") : value;
    }

    private string? ReadPower()
    {
        if (Habits.IsLeftUntidy && _settings["INIT:CONT"] == "1")
        {
            Report(-213, "Init ignored");
            return null;
        }

        Sweep(AveragesOfChannel(), isAtOneFrequency: true);
        if (_reading == Nothing)
        {
            return "9.91E37";
        }

        return Invariant($"{(_settings["UNIT:POW"] == "W" ? _reading.Power() / 1000 : Units.FlooredDb(_reading.Magnitude))}");
    }

    private void SweepIfTriggered()
    {
        if (_settings["TRIG:SOUR"] != "EXT")
        {
            Sweep(AveragesOfChannel());
        }
    }

    private void Sweep(double averages) =>
        Sweep(
            averages,
            _settings["SENS1:SWE:TYPE"] is "CW" or "POIN" || (_settings["SENS1:SWE:TYPE"] != "SEGM" && Number("SENS1:FREQ:SPAN") == 0)
        );

    private void Sweep(double averages, bool isAtOneFrequency)
    {
        if (_triggers++ % (Habits.StaleSweeps + 1) != 0)
        {
            return;
        }

        try
        {
            var fresh = sweep(Number("FREQ") * (isAtOneFrequency ? 1 : ElsewhereFactor));
            _reading = _reading == Nothing || averages == 1 ? fresh : _reading + ((fresh - _reading) / averages);
        }
        catch (Exception error) when (error is InvalidInputException or InvalidOperationException)
        {
            _reading = Nothing;
            Report(-200, error.Message.Replace('"', '\''));
        }
    }

    private int AveragesOfChannel() => _settings["SENS1:AVER:STAT"] == "1" ? AveragedSweeps : 1;

    private double Number(string header) => AnalyserSettings.NumberOf(_settings[header]);

    private void Report(int code, string text)
    {
        _eventStatus |= code > -200 ? 32 : 16;
        if (_errors.Count < MaxQueuedErrors)
        {
            _errors.Enqueue(Invariant($"{code},\"{text}\""));
        }
    }
}
