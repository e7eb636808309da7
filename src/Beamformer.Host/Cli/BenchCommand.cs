using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Vectors;
using Beamformer.Host.Benchmarks;

namespace Beamformer.Host.Cli;

internal sealed class BenchCommand : Verb
{
    private const string TimerCase = "timer-2khz";

    private readonly Option<bool> _json;
    private readonly Option<string> _cases;
    private readonly Option<string> _vectorBits;
    private readonly Option<string> _duration;

    public BenchCommand()
        : base(
            "bench",
            "Time the service's own code on this host, on one thread. No hardware is touched.",
            "bench",
            "bench --cases steer-812,hop-812 --json"
        )
    {
        _json = Adding(JsonOption());
        _cases = Adding(Text("--cases", "LIST", "Only these, separated by commas."));
        _vectorBits = Adding(
            Text("--vector-bits", "N", "128, 256 or 512. By default the widest that the processor has, as in the service.")
        );
        _duration = Adding(Text("--duration-ms", "MS", "How long each case is measured, after as long a warm-up. By default 600."));
    }

    public override Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        var vectorBits = Whole(parsed, _vectorBits, int.MinValue, int.MaxValue) ?? Lanes.WidestBits;
        Require.That(vectorBits is 128 or 256 or 512, _vectorBits.Name, "use 128, 256 or 512.");
        Require.That(vectorBits <= Lanes.WidestBits, _vectorBits.Name, $"this processor has at most {Lanes.WidestBits}.");
        var duration = TimeSpan.FromMilliseconds(Whole(parsed, _duration, 1, 60_000) ?? 600);
        var known = new OrderedDictionary<string, Func<Action<int>>>(
            new BenchCases(vectorBits).All.Select(entry => KeyValuePair.Create(entry.Name, entry.Prepare))
        );
        var names = parsed.GetValue(_cases)?.Split(',', StringSplitOptions.TrimEntries) ?? [.. known.Keys, TimerCase];
        foreach (var name in names)
        {
            Require.That(
                known.ContainsKey(name) || name == TimerCase,
                _cases.Name,
                $"{Spelling.Quoted(name)} is not a case; {Spelling.Suggest(name, known.Keys.Append(TimerCase))}"
            );
        }

        var results = names.Select(name =>
            name == TimerCase ? BenchRunner.MeasureTimer(name, periodUs: 500, duration) : BenchRunner.Measure(name, known[name](), duration)
        );
        if (parsed.GetValue(_json))
        {
            terminal.Out.WriteLine(JsonFormat.Write(new { VectorBits = vectorBits, Cases = results }));
            return Task.CompletedTask;
        }

        terminal.Out.WriteLine($"{vectorBits}-bit vectors\n{"case", -16}{"median µs", 12}{"p99 µs", 12}{"bytes a step", 14}");
        foreach (var result in results)
        {
            terminal.Out.WriteLine($"{result.Name, -16}{result.MedianUs, 12:0.00}{result.P99Us, 12:0.00}{result.AllocatedBytes, 14}");
        }

        return Task.CompletedTask;
    }
}
