import java.nio.file.*;
import java.util.*;
import org.xml.sax.ext.DefaultHandler2;

/** Times EXIficient on every case of a cases.tsv. Prints a line each: nanoseconds to EXI, to XML and to events. */
public class ChargingPeer {
    interface Job { void run() throws Exception; }

    public static void main(String[] arguments) throws Exception {
        Path list = Paths.get(arguments[0]), folder = list.getParent();
        List<String> lines = Files.readAllLines(list);
        List<Job> jobs = new ArrayList<>();
        Map<String, ExiPeer.Codec[]> codecs = new HashMap<>();
        DefaultHandler2 nothing = new DefaultHandler2();
        for (String line : lines.subList(1, lines.size())) {
            String[] cells = line.split("\t");
            String schema = folder.resolve(cells[2]).toString(), key = schema + cells[3];
            if (!codecs.containsKey(key)) {
                codecs.put(key, new ExiPeer.Codec[] {
                    new ExiPeer.Codec(ExiPeer.factory(schema, cells[3])), new ExiPeer.Codec(ExiPeer.factory(schema, cells[3]))
                });
            }
            ExiPeer.Codec[] own = codecs.get(key);
            byte[] xml = Files.readAllBytes(folder.resolve(cells[1])), exi = Files.readAllBytes(folder.resolve(cells[4]));
            jobs.addAll(List.of(() -> own[0].encode(xml), () -> own[0].decode(exi), () -> own[1].events(exi, nothing)));
        }
        // The first three rounds warm up; the median of the other five counts.
        long[][] times = new long[jobs.size()][8];
        for (int round = 0; round < 8; round++) {
            for (int job = 0; job < jobs.size(); job++) {
                long start = System.nanoTime();
                for (int call = 0; call < 100; call++) jobs.get(job).run();
                times[job][round] = (System.nanoTime() - start) / 100;
            }
        }
        for (int job = 0; job < jobs.size(); job++) {
            Arrays.sort(times[job], 3, 8);
            System.out.print(times[job][5] + (job % 3 == 2 ? "\n" : "\t"));
        }
    }
}
