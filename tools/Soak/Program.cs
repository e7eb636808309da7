using Soak;

var (commands, seed) = (1_000_000, 1);
var isUnderstood = args.Chunk(2)
    .All(pair =>
        pair switch
        {
            ["--commands", var text] => int.TryParse(text, out commands) && commands is >= 1000 and <= 100_000_000,
            ["--seed", var text] => int.TryParse(text, out seed),
            _ => false,
        }
    );
if (!isUnderstood)
{
    Console.Error.WriteLine("Usage: Soak [--commands N] [--seed S]. N is 1000 to 100000000, and by default a million.");
    return 2;
}

var tally = new Tally();
try
{
    using var rig = await Rig.StartAsync(tally);
    await new SoakRun(rig, tally, commands, seed).RunAsync();
}
catch (Exception error) when (error is TimeoutException or OperationCanceledException)
{
    tally.Hang(error.Message);
}
catch (Exception error)
{
    // Whatever it was, the children have been stopped and the report is still wanted.
    tally.Fail(error.ToString());
}

tally.Print();
return tally.HasFailed ? 1 : 0;
