CREATE TABLE `link_signatures` (
	`payment_id` text PRIMARY KEY NOT NULL,
	`link_id` text NOT NULL,
	`visitor` text NOT NULL,
	`drop_at` integer NOT NULL,
	FOREIGN KEY (`payment_id`) REFERENCES `payments`(`id`) ON UPDATE no action ON DELETE cascade
);

CREATE INDEX `link_signatures_by_visitor` ON `link_signatures` (`link_id`,`visitor`);
CREATE INDEX `link_signatures_by_drop` ON `link_signatures` (`drop_at`);
