using System.Collections.Concurrent;
using System.Globalization;
using Beamformer.Hardware.Instruments.Simulation;

namespace Beamformer.Host.Tests.Instruments;

/// <summary>An analyser that knows only one maker's commands, and sweeps truly only once all of them are set for one fresh point.</summary>
internal sealed class MockScpiAnalyser : IDisposable
{
    private readonly LoopbackLineServer _server;
    private readonly Func<double, Complex> _s21;
    private readonly Dialect _dialect;
    private readonly Queue<string> _errors = [];
    private Complex _held = 1;

    public MockScpiAnalyser(string maker, Func<double, Complex> s21)
    {
        _s21 = s21;
        _dialect = maker switch
        {
            "Copper Mountain" => new(
                "CALC1:PAR1:DEF S11>S21|SENS1:SWE:TYPE LOG>LIN|SENS1:FREQ:SPAN 1E9>0|SENS1:SWE:POIN 201>2|SENS1:BWID 1E4>1000|"
                    + "SENS1:AVER:STAT 1>OFF|FORM:DATA REAL>ASC|INIT1:CONT 0>ON|TRIG:SOUR INT>BUS",
                ["SENS1:FREQ:CENT"],
                "TRIG:SEQ:SING",
                "CALC1:DATA:SDAT?"
            ),
            "FieldFox" => new(
                "INST \"SA\">\"NA\"|CALC:PAR1:DEF S11>S21|SENS:FREQ:SPAN 1E9>0|SENS:SWE:POIN 201>2|SENS:BWID 1E4>1000|"
                    + "SENS:AVER:COUN 8>1|FORM REAL,32>ASC,0|INIT:CONT 1>0",
                ["SENS:FREQ:CENT"],
                "INIT",
                "CALC:DATA:SDATA?"
            ),
            _ => new(
                "CALC:PAR1:DEF S11>S21|SENS:SWEEP:TYPE LOG>LIN|SENS:SWEEP:POINTS 201>2|SENS:BWID 1E4>1000|SENS:AVER:STAT 1>OFF|"
                    + "FORM:DATA REAL>ASC|INIT:CONT 0>ON|TRIG:SOUR INT>BUS",
                ["SENS:FREQ:STAR", "SENS:FREQ:STOP"],
                "TRIG:SING",
                "SENS:DATA:RAWD? S21"
            ),
        };
        var tuning = _dialect.Frequencies.Select(header => KeyValuePair.Create(header, "1E9"));
        Settings = new([.. _dialect.Needs.Select(need => KeyValuePair.Create(need[0], need[1])), .. tuning]);
        _server = new LoopbackLineServer(line =>
            line.Split(';').Select(Obey).OfType<string>().ToArray() is [_, ..] replies ? string.Join(';', replies) : null
        );
    }

    public ConcurrentDictionary<string, string> Settings { get; }

    public int Port => _server.Port;

    public void Dispose() => _server.Dispose();

    private string? Obey(string text)
    {
        var command = text.TrimStart(':');
        switch (command.Split(' ', 2))
        {
            case ["*IDN?"]:
                return "Maker,Model,1,2";
            case ["*OPC?"]:
                return "1";
            case ["*CLS" or "CALC1:PAR1:SEL" or "CALC:PAR1:SEL"]:
                return null;
            case ["SYST:ERR?"]:
                return _errors.TryDequeue(out var error) ? error : "0, No error";
            case [var query] when query.EndsWith('?') && Settings.TryGetValue(query[..^1], out var present):
                return present;
            case [var header, var value] when Settings.ContainsKey(header):
                Settings[header] = value;
                return null;
            case var _ when command == _dialect.Trigger:
                Sweep();
                return null;
            case var _ when command == _dialect.Fetch:
                return FormattableString.Invariant($"{_held.Real},{_held.Imaginary},{_held.Real},{_held.Imaginary}");
            default:
                _errors.Enqueue("-113,\"Undefined header\"");
                return null;
        }
    }

    private void Sweep()
    {
        var tuned = _dialect.Frequencies.Select(header => Settings[header]).Distinct().ToArray();
        if (tuned is [var frequency] && _dialect.Needs.All(need => Settings[need[0]] == need[2]))
        {
            _held = _s21(double.Parse(frequency, CultureInfo.InvariantCulture));
        }
    }

    /// <summary>Each of the settings is "HEADER present>needed".</summary>
    private sealed record Dialect(string Settings, string[] Frequencies, string Trigger, string Fetch)
    {
        public string[][] Needs { get; } = [.. Settings.Split('|').Select(setting => setting.Split(' ', '>'))];
    }
}
