using System.Text;
using System.Text.RegularExpressions;
using Beamformer.Host.Control;
using Beamformer.Host.Rotctld;
using Beamformer.Host.Scpi;
using Beamformer.Host.Sockets;
using Microsoft.Extensions.DependencyInjection;

namespace Beamformer.Host.Tests;

/// <summary>Random input must raise no stray exception, and must get the same answers however it is cut.</summary>
public sealed partial class SocketFuzzTests : SocketTest
{
    private static readonly string[] Values =
    [
        "0",
        "1",
        "2",
        "3",
        "-1",
        "45",
        "90.5",
        "1,5",
        "2e9",
        "1.8 GHZ",
        "1e999",
        "-.5E-400",
        "nan",
        "5 MS",
        "1 RAD",
        "#HFF",
        "#B2",
        "#13a\nb",
        "#2",
        "#0",
        "MIN",
        "MAX",
        "DEF",
        "OFF",
        "HANN",
        "MODE",
        "DIFF",
        "SHAP",
        "MGA",
        "PHI",
        "REAL",
        "ASC",
        "'a'",
        "\"b\"\"",
        "'{}'",
        "'null'",
        "'{\"frequencyHz\":2e9,\"beams\":[null]}'",
        "",
    ];

    private static readonly string[] Verbs =
    [
        "P",
        "p",
        "+P",
        "|p",
        "\\set_pos",
        "set_pos",
        "\\dump_state",
        "1",
        "M",
        "R",
        "S",
        "K",
        "_",
        "+",
        "\\",
        "#",
    ];

    [Fact]
    public async Task SCPI_survives_random_input_in_any_chunking()
    {
        // What is left out keys the array, or changes what *RST does not restore.
        string[] headers = [.. ScpiConversation.Commands.Headers.Where(header => !Lasting().IsMatch(header))];
        string Unit(Random random) =>
            Pick(random, headers).Replace("[", "").Replace("]", "").Replace("#", Pick(random, ["", "", "2", "0", "99999999999"]))
            + " "
            + string.Join(',', random.GetItems(Values, random.Next(3)));

        var answers = await Fuzz(
            () => new ScpiConversation(Running.Get<Instrument>()),
            "*RST\n",
            random => $"{Unit(random)}{Pick(random, ["", $";:{Unit(random)}"])}\nSYST:ERR:ALL?"
        );
        Assert.All(["0,\"No error", "-102,", "-113,", "-151,", "-161,", "-221,", "-222,"], seen => Assert.Contains(seen, answers));
        await SeeChipsSafe();
    }

    [Fact]
    public async Task Rotctld_survives_random_input_in_any_chunking()
    {
        var answers = await Fuzz(
            () => new RotctldConversation(ActivatorUtilities.CreateInstance<Rotator>(Running.Services)),
            "",
            random => string.Join(' ', [Pick(random, Verbs), .. random.GetItems(Values[..13], random.Next(4))])
        );
        Assert.All(["RPRT 0\n", "RPRT -1\n", "done\n"], seen => Assert.Contains(seen, answers));
        await SeeChipsSafe();
    }

    private static string Pick(Random random, string[] items) => items[random.Next(items.Length)];

    private async Task<string> Fuzz(Func<IConversation> converse, string opening, Func<Random, string> line)
    {
        var all = new StringBuilder();
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var noise = Encoding.Latin1.GetBytes(string.Concat(Enumerable.Range(0, 20).Select(_ => $"{line(random)}\n")));
            for (var damage = seed % 10 == 0 ? noise.Length : seed % 10; damage > 0; damage--)
            {
                noise[random.Next(noise.Length)] = (byte)random.Next(256);
            }

            byte[] input = [.. Encoding.ASCII.GetBytes(opening), .. noise];
            var whole = await Answers(converse(), input, () => input.Length);
            Assert.Equal((seed, whole), (seed, await Answers(converse(), input, () => 1 + random.Next(seed % 40))));
            all.Append(whole);
        }

        return all.ToString();
    }

    private async Task<string> Answers(IConversation conversation, ReadOnlyMemory<byte> input, Func<int> chunkBytes)
    {
        var answers = new StringBuilder();
        var caller = Running.Get<SafeCounter>().Stamp("fuzz") with { Sender = new Sender() };
        try
        {
            for (int count; !input.IsEmpty; input = input[count..])
            {
                foreach (var message in conversation.Framer.Feed(input[..(count = Math.Min(chunkBytes(), input.Length))]))
                {
                    answers.Append(
                        await conversation.AnswerAsync(message, caller, default) is { } reply ? Encoding.Latin1.GetString(reply) : "quit"
                    );
                }
            }
        }
        catch (DroppedException reason)
        {
            answers.Append(reason.Message);
        }

        return answers.ToString();
    }

    [GeneratedRegex(@"^(OUTPut|ELEMent)\[:STATe]$|SAV|SEQuence")]
    private static partial Regex Lasting();
}
