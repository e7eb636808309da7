using System.Collections.Concurrent;

namespace Soak;

/// <summary>What was counted, and what went wrong.</summary>
internal sealed class Tally
{
    public const string WrongFrames = "wrong frames";

    private const string Hangs = "hangs";
    private const int MaxFailuresShown = 20;

    private readonly ConcurrentDictionary<string, long> _counts = new() { [WrongFrames] = 0, [Hangs] = 0 };
    private readonly ConcurrentQueue<string> _failures = new();
    private readonly Lock _timing = new();
    private TimeSpan _slowest;

    public bool HasFailed => !_failures.IsEmpty;

    public void Count(string what) => _counts.AddOrUpdate(what, 1, (_, count) => count + 1);

    public void Took(TimeSpan time)
    {
        lock (_timing)
        {
            _slowest = time > _slowest ? time : _slowest;
        }
    }

    public void Fail(string why)
    {
        if (_failures.Count < MaxFailuresShown)
        {
            _failures.Enqueue(why);
        }
    }

    public void Hang(string what)
    {
        Count(Hangs);
        Fail($"A hang: {what}");
    }

    public void Print()
    {
        foreach (var (what, count) in _counts.OrderBy(pair => pair.Key, StringComparer.OrdinalIgnoreCase))
        {
            Console.WriteLine($"{what}: {count}");
        }

        Console.WriteLine($"slowest answer: {_slowest.TotalMilliseconds:0} ms");
        Console.WriteLine(HasFailed ? $"FAILED\n{string.Join('\n', _failures)}" : "PASSED");
    }
}
